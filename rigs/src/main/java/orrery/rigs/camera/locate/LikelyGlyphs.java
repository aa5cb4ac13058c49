package orrery.rigs.camera.locate;

import java.util.HashMap;
import java.util.Map;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.locate.GlyphTemplates.Template;
import orrery.rigs.screen.Cell;

/** The glyph that each cell most resembles. It serves to fit a grid or a formula, never as text. */
public final class LikelyGlyphs {
  private static final double ALIKE = 0.75;

  private LikelyGlyphs() {}

  /** The shapes, for those cells that resemble one well. */
  public static Map<Cell, Dots> of(Picture picture, DotGrid grid, Profile profile) {
    GlyphTemplates templates = new GlyphTemplates(profile);
    Map<Cell, Dots> light = new HashMap<>();
    Map<Cell, Dots> dark = new HashMap<>();
    for (Cell cell : Cell.all(profile.glass())) {
      float[] samples = GlyphTemplates.sample(picture, grid, cell);
      for (int polarity : new int[] {1, -1}) {
        Template best = templates.nearest(samples, polarity);
        if (polarity * best.correlation(samples) > ALIKE) {
          (polarity > 0 ? light : dark).put(cell, best.shape());
        }
      }
    }
    return light.size() > dark.size() ? light : dark;
  }
}
