package orrery.rigs.camera.locate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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

  private record Likeness(Dots shape, double correlation) {}

  /** The shapes, for those cells that resemble one well in any of these views of a picture. */
  public static Map<Cell, Dots> of(List<Picture> views, DotGrid grid, Profile profile) {
    GlyphTemplates templates = new GlyphTemplates(profile);
    Map<Cell, Likeness> best = new HashMap<>();
    for (Picture view : views) {
      Map<Cell, Likeness> light = new HashMap<>();
      Map<Cell, Likeness> dark = new HashMap<>();
      for (Cell cell : Cell.all(profile.glass())) {
        float[] samples = GlyphTemplates.sample(view, grid, cell);
        for (int polarity : new int[] {1, -1}) {
          Template nearest = templates.nearest(samples, polarity);
          double correlation = polarity * nearest.correlation(samples);
          if (correlation > ALIKE) {
            (polarity > 0 ? light : dark).put(cell, new Likeness(nearest.shape(), correlation));
          }
        }
      }
      (light.size() > dark.size() ? light : dark)
          .forEach(
              (cell, found) ->
                  best.merge(cell, found, (a, b) -> a.correlation > b.correlation ? a : b));
    }
    return best.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().shape));
  }
}
