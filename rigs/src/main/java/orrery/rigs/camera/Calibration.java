package orrery.rigs.camera;

import java.util.Arrays;
import java.util.Optional;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;

/** All that is known of one unit's glass under the camera, by which a frame is read. */
final class Calibration {
  private static final double ON_ABOVE = 0.62;
  private static final double OFF_BELOW = 0.38;

  /** The least difference in level between lit and unlit glass that tells them apart. */
  private static final double LEAST_LIGHT = 12;

  private static final double BRIGHT_MARGIN = 60;
  private static final double TOO_DIM = 0.35;

  private final Glass glass;
  private final Scale scale;
  private final double lit;
  private final double unlit;
  private final double noise;

  /**
   * One picture, sampled.
   *
   * @param ink each dot's place between off (0) and on (1)
   * @param margin the level of the glass around the dots
   */
  record Frame(Picture picture, Levels ink, double margin) {}

  /** Takes a picture of the blank screen with the backlight off, besides those of the charts. */
  Calibration(Survey survey, Scale scale, Picture dark) {
    this.glass = survey.glass();
    this.scale = scale;
    lit = Lattice.of(survey.allOff(), scale.grid()).margin();
    unlit = Lattice.of(dark, scale.grid()).margin();
    noise =
        scale.errors(Lattice.of(survey.marked(), scale.grid()), survey.markers()).quantile(0.68);
  }

  Scale scale() {
    return scale;
  }

  /** The least change in a dot's ink that noise does not explain. */
  double leastChange(Frame frame) {
    return Math.min(0.5, Math.max(0.15, 7 * noise / Math.min(1, gain(frame.margin))));
  }

  Frame frame(Picture picture) {
    Lattice lattice = Lattice.of(picture, scale.grid());
    double margin = lattice.margin();
    return new Frame(picture, scale.ink(lattice, gain(margin)), margin);
  }

  /** Behind dark dots, the margin shows how the backlight and the exposure have drifted. */
  private double gain(double margin) {
    return scale.contrast() < 0 && lit > BRIGHT_MARGIN ? Math.max(TOO_DIM, margin / lit) : 1;
  }

  /** Whether the backlight is on, or the VFD glows; nothing if the picture does not tell. */
  Optional<Boolean> backlight(Frame frame, boolean holdsText) {
    if (scale.contrast() > 0 && strongest(frame.ink) > 2 * faintest()) {
      return Optional.of(true);
    }
    if (glass.look() == Glass.Look.FLUORESCENT) {
      return holdsText && strongest(frame.ink) < faintest() ? Optional.of(false) : Optional.empty();
    }
    if (lit - unlit < LEAST_LIGHT) {
      return Optional.empty();
    }
    double share = (frame.margin - unlit) / (lit - unlit);
    return share > 0.2 || share < 0.08 ? Optional.of(share > 0.2) : Optional.empty();
  }

  Dots dots(Frame frame) {
    boolean dark =
        scale.contrast() < 0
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
  private double strongest(Levels ink) {
    double[] sound = ink.where((x, y) -> !scale.isFaulty(x, y)).sorted().toArray();
    double third = sound[Math.max(0, sound.length - 3)];
    return Levels.quantile(Arrays.stream(sound).filter(each -> each >= 0.6 * third), 0.5);
  }
}
