package orrery.rigs.camera.locate;

import java.util.HashMap;
import java.util.Map;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.locate.GlyphTemplates.Template;
import orrery.rigs.screen.Cell;

/**
 * Works out from the text how cells are spaced within given corners. LCDs have eight rows of dots
 * and gaps of about a dot; VFDs often have seven rows, and gaps of several dots.
 */
public final class CellSpacing {
  private static final double WIDEST_ACROSS = 3;
  private static final double WIDEST_DOWN = 10;

  /** How much more text another spacing must show before the usual one is given up. */
  private static final double CLEARLY_MORE = 1.5;

  /** So many clear characters in the usual spacing leave no doubt about it. */
  private static final double SETTLED = 6;

  private final Picture picture;
  private final Glass glass;
  private final GlyphTemplates templates;
  private DotGrid best;
  private double most;

  private CellSpacing(Picture picture, DotGrid usual, Profile profile) {
    this.picture = picture;
    glass = profile.glass();
    templates = new GlyphTemplates(profile);
    best = usual;
    most = text(usual);
  }

  /** A first guess at the grid whose dot area has these corners. */
  public static DotGrid guess(Picture picture, Corners corners, Profile profile) {
    DotGrid usual = DotGrid.within(corners, profile.glass(), picture);
    if (profile.glass().graphic()) {
      return usual;
    }
    CellSpacing search = new CellSpacing(picture, usual, profile);
    double asUsual = search.most;
    if (asUsual > SETTLED) {
      return usual;
    }
    for (double across = 0.6; across <= WIDEST_ACROSS; across += 0.5) {
      for (double down = 0.5; down <= WIDEST_DOWN; down += 0.5) {
        DotGrid spaced = usual.withGaps(across, down);
        search.consider(spaced);
        search.consider(withSevenRows(spaced));
      }
    }
    return search.most > CLEARLY_MORE * asUsual + 1 ? search.best : usual;
  }

  /** The grid if its corners are those of cells without an eighth row, which then stays unlit. */
  private static DotGrid withSevenRows(DotGrid grid) {
    double length = grid.down().length();
    double lower = length / (length - 1);
    return grid.moved(new double[] {0, 0, 0, 0, 0, lower, 0, lower, 0, 0, 0});
  }

  private void consider(DotGrid grid) {
    double text = text(grid);
    if (text > most) {
      most = text;
      best = grid;
    }
  }

  /** Roughly how many different characters show. Solid cells on a wrong grid all look like one. */
  private double text(DotGrid grid) {
    Map<Template, Double> light = new HashMap<>();
    Map<Template, Double> dark = new HashMap<>();
    for (Cell cell : Cell.all(glass)) {
      float[] samples = GlyphTemplates.sample(picture, grid, cell);
      for (int polarity : new int[] {1, -1}) {
        Template nearest = templates.nearest(samples, polarity);
        (polarity > 0 ? light : dark)
            .merge(nearest, Math.pow(nearest.correlation(samples), 8), Math::max);
      }
    }
    return Math.max(sum(light), sum(dark));
  }

  /** Vague likenesses are left out, since any pattern has many. */
  private static double sum(Map<Template, Double> likenesses) {
    return likenesses.values().stream().mapToDouble(each -> each).filter(each -> each > 0.1).sum();
  }
}
