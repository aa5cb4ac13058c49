package orrery.rigs.camera.calibration;

import boofcv.alg.misc.ImageStatistics;
import java.util.Arrays;
import orrery.fixtures.glass.Dots;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.DotValues;

/**
 * Dot levels in one mix of the colours, and how well they read a picture whose dots are known.
 *
 * @param error the root-mean-square error, where an on dot is 1 and an off dot 0
 * @param noise the error that two dots in three stay within
 */
record LevelFit(DotLevels levels, ChannelMix mix, double error, double noise) {
  /** The error up to which a module can be judged by such pictures. */
  static final double GOOD = 0.11;

  static LevelFit of(DotLevels levels, ChannelMix mix, GridSamples picture, Dots shown) {
    DotValues errors = levels.errors(picture, shown);
    double[] sound =
        errors
            .where((x, y) -> !levels.isFaulty(x, y))
            .map(each -> Math.min(1, each * each))
            .toArray();
    double error =
        sound.length < shown.width() * shown.height() / 3
            ? 1
            : Math.sqrt(Arrays.stream(sound).average().orElseThrow());
    return new LevelFit(levels, mix, error, errors.quantile(0.68));
  }

  /**
   * The mix in which two pictures differ most; luma, which is sharpest, unless it is far weaker.
   */
  static ChannelMix clearest(ColourPicture one, ColourPicture other) {
    ChannelMix best = ChannelMix.LUMA;
    double most = 0;
    for (ChannelMix mix : ChannelMix.values()) {
      double change = ImageStatistics.meanDiffSq(one.grey(mix).grey(), other.grey(mix).grey());
      double worth = mix == ChannelMix.LUMA ? 5 * change : change;
      if (worth > most) {
        most = worth;
        best = mix;
      }
    }
    return best;
  }
}
