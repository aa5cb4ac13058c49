package orrery.rigs.camera.calibration;

import boofcv.alg.misc.ImageStatistics;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.source.CameraFrame;
import orrery.rigs.screen.Cell;

/** All that is known of one unit's glass under the camera, by which a frame is read. */
public final class CameraCalibration {
  private static final double ON_ABOVE = 0.62;
  private static final double OFF_BELOW = 0.38;

  /** The least difference in level between lit and unlit glass that tells them apart. */
  private static final double LEAST_LIGHT = 12;

  /** The difference in level that is no more than noise. */
  private static final double NO_CHANGE = 3;

  private static final double BRIGHT_MARGIN = 60;
  private static final double TOO_DIM = 0.35;

  private final Glass glass;
  private final DotLevels levels;
  private final ChannelMix mix;
  private final ColourPicture blank;
  private final double lit;
  private final double unlit;
  private final double noise;
  private final boolean unchanged;

  /**
   * One frame's dots.
   *
   * @param ink each dot's place between off (0) and on (1)
   * @param margin the level of the glass around the dots
   */
  public record Sampled(DotValues ink, double margin, long arrival) {
    /** Whether the glass is brighter or darker than in another frame. */
    public boolean isLitOtherwise(Sampled other) {
      return Math.abs(margin - other.margin) > LEAST_LIGHT;
    }
  }

  /** Takes pictures of the blank screen with the backlight on and off. */
  CameraCalibration(Glass glass, LevelFit fit, ColourPicture blank, ColourPicture dark) {
    this.glass = glass;
    this.levels = fit.levels();
    this.mix = fit.mix();
    this.blank = blank;
    noise = fit.noise();
    Picture on = blank.grey(ChannelMix.LUMA);
    Picture off = dark.grey(ChannelMix.LUMA);
    lit = GridSamples.of(on, levels.grid()).margin();
    unlit = GridSamples.of(off, levels.grid()).margin();
    // Automatic exposure can hold the glass's level too, but then the surroundings change.
    unchanged =
        Math.abs(lit - unlit) < NO_CHANGE
            && Math.abs(ImageStatistics.mean(on.grey()) - ImageStatistics.mean(off.grey()))
                < NO_CHANGE;
  }

  public DotLevels levels() {
    return levels;
  }

  public ChannelMix mix() {
    return mix;
  }

  /** Whether the camera would have seen the backlight go out, and no command made it. */
  public boolean backlightNeverChanges() {
    return unchanged && lit > 2 * LEAST_LIGHT && glass.look() != Glass.Look.FLUORESCENT;
  }

  public Sampled sample(CameraFrame frame) {
    blank.requireSameSize(frame.picture());
    GridSamples luma = GridSamples.of(frame.picture().grey(ChannelMix.LUMA), levels.grid());
    GridSamples dots =
        mix == ChannelMix.LUMA ? luma : GridSamples.of(frame.picture().grey(mix), levels.grid());
    double margin = luma.margin();
    return new Sampled(levels.ink(dots, gain(margin)), margin, frame.arrival());
  }

  /** The cells in which a dot differs between two frames by more than noise explains. */
  public Set<Cell> changedCells(Sampled before, Sampled after) {
    double least = Math.min(0.5, Math.max(0.15, 7 * noise / Math.min(1, gain(before.margin))));
    Set<Cell> changed = new HashSet<>();
    for (int y = 0; y < glass.height(); y++) {
      for (int x = 0; x < glass.width(); x++) {
        if (Math.abs(after.ink.at(x, y) - before.ink.at(x, y)) > least) {
          changed.add(Cell.holding(glass, x, y));
        }
      }
    }
    return changed;
  }

  /** Behind dark dots, the margin shows how the backlight and the exposure have drifted. */
  private double gain(double margin) {
    return levels.contrast() < 0 && lit > BRIGHT_MARGIN ? Math.max(TOO_DIM, margin / lit) : 1;
  }

  /** Whether the backlight is on, or the VFD glows; nothing if the picture does not tell. */
  public Optional<Boolean> backlight(Sampled frame, boolean holdsText) {
    if (levels.contrast() > 0 && strongest(frame.ink) > 2 * faintest()) {
      return Optional.of(true);
    }
    if (glass.look() == Glass.Look.FLUORESCENT) {
      return holdsText && strongest(frame.ink) < faintest() ? Optional.of(false) : Optional.empty();
    }
    if (lit - unlit < LEAST_LIGHT) {
      return lit - frame.margin > Math.max(LEAST_LIGHT, 0.65 * lit)
          ? Optional.of(false)
          : Optional.empty();
    }
    double share = (frame.margin - unlit) / (lit - unlit);
    return share > 0.2 || share < 0.08 ? Optional.of(share > 0.2) : Optional.empty();
  }

  public Dots dots(Sampled frame) {
    boolean dark =
        levels.contrast() < 0
            ? gain(frame.margin) <= TOO_DIM
            : glass.look() != Glass.Look.FLUORESCENT
                && backlight(frame, false).equals(Optional.of(false));
    if (dark) {
      return Dots.filled(glass.width(), glass.height(), Dot.UNKNOWN);
    }
    // A display that is dimmed, or set to low contrast, must not be taken for a blank one.
    double strongest = Math.min(1, strongest(frame.ink));
    boolean dimmed = strongest > 2 * faintest() && frame.ink.quantile(0.05) < faintest();
    double onAbove = ON_ABOVE * (dimmed ? strongest : 1);
    double offBelow = Math.max(Math.min(OFF_BELOW, faintest()), OFF_BELOW * strongest);
    return Dots.paint(
        glass.width(),
        glass.height(),
        (x, y) -> {
          double ink = frame.ink.at(x, y);
          if (ink > onAbove) {
            return ink < 2 ? Dot.ON : Dot.UNKNOWN;
          }
          return ink < offBelow && ink > -0.6 ? Dot.OFF : Dot.UNKNOWN;
        });
  }

  private double faintest() {
    return Math.max(0.1, 5.5 * noise);
  }

  /** The usual ink of the strongest dots, if there are a few. */
  private double strongest(DotValues ink) {
    double[] sound = ink.where((x, y) -> !levels.isFaulty(x, y)).sorted().toArray();
    double third = sound[Math.max(0, sound.length - 3)];
    return DotValues.quantile(Arrays.stream(sound).filter(each -> each >= 0.6 * third), 0.5);
  }
}
