package orrery.rigs.camera.grid;

import orrery.fixtures.glass.Glass;

/**
 * Where the dots lie along one side of a display, in dot pitches from its edge.
 *
 * @param cell how many dots stand together between gaps
 * @param gap the space between cells, beyond the dots' own pitch
 */
public record Axis(int dots, int cell, double gap) {
  /** The manuals' optical tables give 0.92 for the 20 × 4 modules, 0.69 and 0.5 for the 40 × 4. */
  static final double USUAL_GAP = 0.9;

  private static final double MARGIN = 0.65;

  public static Axis across(Glass glass) {
    return new Axis(glass.width(), glass.graphic() ? glass.width() : glass.cellWidth(), USUAL_GAP);
  }

  public static Axis down(Glass glass) {
    return new Axis(
        glass.height(), glass.graphic() ? glass.height() : glass.cellHeight(), USUAL_GAP);
  }

  public boolean hasGaps() {
    return cell < dots;
  }

  public Axis withGap(double other) {
    return new Axis(dots, cell, other);
  }

  public double length() {
    return centre(dots - 1) + 0.5;
  }

  public double centre(int dot) {
    int gaps = dot / cell;
    return dot + 0.5 + gaps * gap;
  }

  /** The places that are sampled, in order: a margin, each dot and gap, and the other margin. */
  double[] nodes() {
    double[] nodes = new double[node(dots - 1) + 2];
    for (int dot = 0; dot < dots; dot++) {
      nodes[node(dot)] = centre(dot);
      if (dot % cell == 0) {
        nodes[node(dot) - 1] = dot == 0 ? -MARGIN : centre(dot) - 0.5 - gap / 2;
      }
    }
    nodes[nodes.length - 1] = length() + MARGIN;
    return nodes;
  }

  /** A dot's place among the {@link #nodes}. */
  public int node(int dot) {
    return 1 + dot + dot / cell;
  }

  public boolean isGap(int node) {
    return node > 0 && node < node(dots - 1) && node % (cell + 1) == 0;
  }
}
