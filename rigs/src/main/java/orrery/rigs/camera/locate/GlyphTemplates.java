package orrery.rigs.camera.locate;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.screen.Cell;

/**
 * The font as patterns to correlate with a picture, whatever its levels. This only locates text:
 * what a cell holds is decided later, dot by dot.
 */
final class GlyphTemplates {
  static final int WIDTH = CellFont.WIDTH;

  /** The bottom row is the cursor's, and some glass has none. */
  static final int HEIGHT = CellFont.HEIGHT - 1;

  private static final int RINGED_WIDTH = WIDTH + 2;
  private static final int SAMPLES = RINGED_WIDTH * (HEIGHT + 2);

  /** Fewer lit dots than this resemble too much else. */
  private static final int FEWEST_DOTS = 9;

  private final List<Template> all = new ArrayList<>();

  /**
   * One shape.
   *
   * @param ink the box round its lit dots
   * @param lit their places among the {@link #sample samples}
   */
  record Template(Dots shape, Rectangle ink, List<Integer> lit) {
    /** The correlation with samples, from -1 to 1; above 0 for light dots. */
    double correlation(float[] samples) {
      double sum = 0;
      for (int place : lit) {
        sum += samples[place];
      }
      return sum / Math.sqrt(lit.size() * (1 - (double) lit.size() / SAMPLES));
    }
  }

  /** Gives the level at a place in dot pitches from a cell's top left corner. */
  interface CellLevels {
    float at(double x, double y);
  }

  GlyphTemplates(Profile profile) {
    CellFont font = CellFont.of(profile.glyphs());
    for (int code = '!'; code < '~'; code++) {
      for (Dots shape : font.shapes(code, profile.glass().look())) {
        Rectangle ink = new Rectangle(0, 0, -1, -1);
        List<Integer> lit = new ArrayList<>();
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
          if (shape.at(i % WIDTH, i / WIDTH) == Dot.ON) {
            ink.add(new Rectangle(i % WIDTH, i / WIDTH, 1, 1));
            lit.add((i / WIDTH + 1) * RINGED_WIDTH + i % WIDTH + 1);
          }
        }
        if (lit.size() >= FEWEST_DOTS) {
          all.add(new Template(shape, ink, List.copyOf(lit)));
        }
      }
    }
  }

  List<Template> all() {
    return all;
  }

  /** The levels of a cell's dots and of a ring round them, with a mean of 0 and a length of 1. */
  static float[] sample(CellLevels cell) {
    float[] samples = new float[SAMPLES];
    float mean = 0;
    for (int i = 0; i < SAMPLES; i++) {
      int row = i / RINGED_WIDTH;
      samples[i] = cell.at(i % RINGED_WIDTH - 0.5, row - 0.5);
      mean += samples[i] / SAMPLES;
    }
    // Starting above 0 keeps an even patch from matching by its noise.
    double energy = 4 * SAMPLES;
    for (float sample : samples) {
      energy += (sample - mean) * (sample - mean);
    }
    for (int i = 0; i < SAMPLES; i++) {
      samples[i] = (float) ((samples[i] - mean) / Math.sqrt(energy));
    }
    return samples;
  }

  static float[] sample(Picture picture, DotGrid grid, Cell cell) {
    double left = grid.across().centre(cell.left()) - 0.5;
    double top = grid.down().centre(cell.top()) - 0.5;
    return sample((x, y) -> picture.at(grid.at(left + x, top + y)));
  }

  /** The template that correlates best, for light dots (1) or dark ones (-1). */
  Template nearest(float[] samples, int polarity) {
    Template best = all.get(0);
    double highest = -1;
    for (Template template : all) {
      double likeness = polarity * template.correlation(samples);
      if (likeness > highest) {
        highest = likeness;
        best = template;
      }
    }
    return best;
  }
}
