package orrery.rigs.camera.photo;

import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.screen.DotSet;

/** Tells on from off in a single picture, with nothing known of the levels or the polarity. */
final class UncalibratedThreshold {
  private static final double WHITE = 255;
  private static final double ON_ABOVE = 0.62;
  private static final double OFF_BELOW = 0.36;

  /** The contrast that dots are taken to have in a picture that shows none. */
  private static final double USUAL_CONTRAST = 90;

  private final Picture picture;
  private final GridSamples samples;
  private final DotValues bare;
  private final double usualBare;
  private final int polarity;

  /** Each dot's place between the off level (0) and the on level (1) around it. */
  private record Ink(DotValues share, double contrast, double noise) {
    double spread() {
      return share.all().map(each -> Math.min(each * each, (1 - each) * (1 - each))).sum();
    }
  }

  private UncalibratedThreshold(Picture picture, DotGrid grid) {
    this.picture = picture;
    samples = GridSamples.of(picture, grid);
    bare = BackgroundEstimate.of(samples.sharpened(0.15)).dots();

    DotValues dots = samples.dots();
    // Faint off dots lean the same way as on dots, and the cube lets a few on dots outweigh noise.
    polarity =
        dots.map((x, y) -> Math.pow(dots.at(x, y) - bare.at(x, y), 3)).all().sum() > 0 ? 1 : -1;
    // Faint dots darken the backdrop, and white glass between them would then pass for glare.

    usualBare = polarity < 0 && isWhiteAllOver() ? WHITE : bare.quantile(0.5);
  }

  static Dots read(Picture picture, DotGrid grid) {
    return new UncalibratedThreshold(picture, grid).read();
  }

  private boolean isWhiteAllOver() {
    DotValues levels = new DotValues(samples.levels());
    return levels.map((x, y) -> levels.around(x, y, 3).max().orElse(0)).quantile(0.2) > WHITE - 15;
  }

  private Dots read() {
    DotValues depth = depth(0.1);
    double contrast = contrast(depth);
    boolean sharp = BackgroundEstimate.greatestStep(samples.sharpened(0.15)) > contrast / 2;
    if (sharp && (strength(contrast) > 1.65 || standsOut(depth, contrast))) {
      Ink ink =
          GridSamples.SHARPENINGS.stream()
              .map(amount -> ink(depth(amount)))
              .min(Comparator.comparingDouble(Ink::spread))
              .orElseThrow();
      Dots dots = judge(ink, ON_ABOVE);
      return isInsideOut(dots, contrast)
          ? Dots.filled(dots.width(), dots.height(), Dot.UNKNOWN)
          : dots;
    }
    // All dots look alike. Faint ones are off; between faint and strong there is no telling.
    double usual = depth.quantile(0.5);
    if (strength(usual) > 1) {
      return Dots.filled(depth.width(), depth.height(), Dot.UNKNOWN);
    }
    DotValues plain = depth(0);
    DotValues share = plain.map((x, y) -> (plain.at(x, y) - usual) / USUAL_CONTRAST);
    return judge(new Ink(share, USUAL_CONTRAST, noise(plain)), Double.POSITIVE_INFINITY);
  }

  /** How far each dot lies from bare glass, towards on. */
  private DotValues depth(double sharpening) {
    DotValues dots = samples.sharpened(sharpening).dots();
    return dots.map((x, y) -> polarity * (dots.at(x, y) - bare.at(x, y)));
  }

  /** The usual depth of the deepest dots. */
  private static double contrast(DotValues depth) {
    double deepest = depth.quantile(1);
    return DotValues.quantile(depth.all().filter(each -> each > deepest / 2), 0.6);
  }

  /** A depth as a multiple of the most that an off dot shows. */
  private double strength(double depth) {
    return depth / (polarity > 0 ? 36 : 0.15 * Math.max(usualBare, 100));
  }

  /** Whether weak dots stand clearly apart from the dots beside them, as in a dim picture. */
  private static boolean standsOut(DotValues depth, double contrast) {
    return contrast > Math.max(20, 8 * noise(depth))
        && steps(depth, 1).quantile(1) > 0.75 * contrast
        && depth.quantile(0.15) < contrast / 3;
  }

  private static DotValues steps(DotValues depth, int apart) {
    return depth.map((x, y) -> Math.abs(depth.at(x, y) - depth.at(Math.max(0, x - apart), y)));
  }

  // Even in busy text or a chequerboard many dots are alike, so the smaller steps are noise.
  private static double noise(DotValues depth) {
    return Math.min(steps(depth, 1).quantile(0.3), steps(depth, 2).quantile(0.3)) / 0.55;
  }

  private static Ink ink(DotValues depth) {
    double contrast = Math.max(1, contrast(depth));
    DotValues share = depth.map((x, y) -> depth.at(x, y) / contrast);
    for (int round = 0; round < 3; round++) {
      DotValues known = share;
      DotValues on = depth.localMean((x, y) -> known.at(x, y) > 0.55, 7, contrast);
      DotValues off = depth.localMean((x, y) -> Math.abs(known.at(x, y)) < 0.3, 6, 0);
      share =
          depth.map(
              (x, y) ->
                  (depth.at(x, y) - off.at(x, y))
                      / Math.max(contrast / 3, on.at(x, y) - off.at(x, y)));
    }
    return new Ink(share, contrast, noise(depth));
  }

  private Dots judge(Ink ink, double onAbove) {
    DotValues share = ink.share();
    DotValues odd = share.map((x, y) -> isOdd(share.at(x, y), onAbove) ? 1 : 0);
    if (odd.all().average().orElse(0) > 0.15) {
      return Dots.filled(share.width(), share.height(), Dot.UNKNOWN);
    }
    DotValues own = samples.dots();
    DotValues room =
        own.map((x, y) -> room(bare.at(x, y), Math.max(bare.at(x, y), own.at(x, y) - ink.noise())));
    // On the flank of strong glare the backdrop is too uncertain to call a dot off.
    DotValues glaring =
        share.map(
            (x, y) -> share.at(x, y) < onAbove && isWashedOut(ink, room.at(x, y), x, y) ? 1 : 0);
    DotSet nearGlare = glaring.crowded(4, 4);
    // Many dots between the levels mean a wrong grid or a wrong level, for their neighbours too.
    DotSet nearOdd = odd.crowded(3, 5);
    DotSet nearSpill = share.map((x, y) -> spills(x, y, ink.contrast()) ? 1 : 0).crowded(7, 2);
    return Dots.paint(
        share.width(),
        share.height(),
        (x, y) -> {
          if (odd.at(x, y) > 0 || nearOdd.has(x, y) || nearSpill.has(x, y)) {
            return Dot.UNKNOWN;
          }
          if (share.at(x, y) > onAbove) {
            return Dot.ON;
          }
          boolean wouldShow = room.at(x, y) * ink.contrast() > Math.max(15, 5 * ink.noise());
          return wouldShow
                  && share.at(x, y) < 0.45 * room.at(x, y)
                  && glaring.at(x, y) == 0
                  && !nearGlare.has(x, y)
              ? Dot.OFF
              : Dot.UNKNOWN;
        });
  }

  private static boolean isWashedOut(Ink ink, double room, int x, int y) {
    double share = ink.share().at(x, y);
    if (room < 0.25 || share < -0.45) {
      return true;
    }
    // Faded on dots raise the mean of those that seem off, but they still stand out from the rest.
    return room < 0.7
        && share - DotValues.quantile(ink.share().around(x, y, 2), 0.25)
            > 0.27 * room + 2 * ink.noise() / ink.contrast();
  }

  /** Whether the gap before a dot is on, which it can seem only on a grid that is out of place. */
  private boolean spills(int x, int y, double contrast) {
    int column = samples.grid().across().node(x);
    int row = samples.grid().down().node(y);
    IntToDoubleFunction leftward = i -> polarity * samples.levels().get(column - i, row) / contrast;
    IntToDoubleFunction upward = i -> polarity * samples.levels().get(column, row - i) / contrast;
    return (samples.grid().across().isGap(column - 1) && isOn(leftward))
        || (samples.grid().down().isGap(row - 1) && isOn(upward));
  }

  private static boolean isOn(IntToDoubleFunction dotGapDot) {
    double first = dotGapDot.applyAsDouble(1) - dotGapDot.applyAsDouble(0);
    double second = dotGapDot.applyAsDouble(1) - dotGapDot.applyAsDouble(2);
    return Math.max(first, second) > 0.3 && Math.min(first, second) > -0.12;
  }

  private static boolean isOdd(double share, double onAbove) {
    return share < -0.45 || share > 1.8 || (share > OFF_BELOW && share <= onAbove);
  }

  /** The share of its usual contrast that an on dot surely keeps under glare, or in shadow. */
  private double room(double under, double level) {
    double glare = (WHITE + 6 - Math.min(WHITE, level)) / (WHITE + 6 - usualBare);
    double shadow = polarity < 0 ? under / Math.max(1, usualBare) : 1;
    boolean burntOut = level > WHITE - 6 && usualBare < WHITE - 20;
    return burntOut ? 0 : Math.min(1, Math.min(glare, shadow));
  }

  /**
   * Whether a bezel was taken for bare glass. Between dots that are truly on, bare glass shows
   * through; it does not between those that are off.
   */
  private boolean isInsideOut(Dots dots, double contrast) {
    DotGrid grid = samples.grid();
    if (grid.across().hasGaps()) {
      return false;
    }
    DotValues ripple =
        bare.map((x, y) -> polarity * (picture.at(grid.dot(x, y)) - picture.at(grid.at(x, y))));
    double amongOn = mean(ripple, dots, Dot.ON);
    double amongOff = mean(ripple, dots, Dot.OFF);
    boolean mostlyOn =
        ripple.where((x, y) -> dots.at(x, y) == Dot.ON).count() > ripple.all().count() / 2;
    boolean evenlyLit = polarity > 0 && mostlyOn && amongOn < 0.006 * contrast;
    return evenlyLit || Math.min(amongOn, amongOff) < -0.03 * contrast;
  }

  /** The mean over the dots whose top left corner is shared only with their like; 0 if few are. */
  private static double mean(DotValues ripple, Dots dots, Dot kind) {
    var among =
        ripple
            .where(
                (x, y) ->
                    x > 0
                        && y > 0
                        && IntStream.range(0, 4)
                            .allMatch(i -> dots.at(x - i % 2, y - i / 2) == kind))
            .summaryStatistics();
    return among.getCount() < 30 ? 0 : among.getAverage();
  }
}
