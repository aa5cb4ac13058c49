package orrery.rigs.camera.photo;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.image.ChannelMix;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.camera.locate.LikelyGlyphs;
import orrery.rigs.screen.Cell;
import orrery.rigs.screen.DotSet;
import orrery.rigs.screen.TextReader;

/**
 * A second reading of the cells that a plain threshold leaves in doubt. Bloom, visible unlit dots
 * and a lens's smear differ across the glass, so for each such cell a linear formula for "lit" is
 * fitted to the characters around it: it weighs the colours at a dot and near it. A cell never
 * takes part in its own fit, so its dots are measured, and not taken from the font.
 */
final class LocalDotModel {
  private static final double ON_ABOVE = 0.58;
  private static final double OFF_BELOW = 0.42;

  /** The root-mean-square error on the known characters beyond which a formula is not used. */
  private static final double WORST_FIT = 0.19;

  /**
   * How many times the usual squared Mahalanobis distance makes a dot unlike any that was fitted.
   */
  private static final double UNFAMILIAR = 12;

  /** The distance, in dot pitches, at which a character counts a quarter as much. */
  private static final double REACH = 16;

  private static final int FEWEST_CHARACTERS = 6;
  private static final int ROUNDS = 3;

  /** Keeps the formula from leaning on differences of a grey level or two. */
  private static final double NOISE = 3;

  private static final double[][] NEAR = {{0, 0}, {-0.4, 0}, {0.4, 0}, {0, -0.4}, {0, 0.4}};
  private static final double[][] FURTHER = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

  private static final Dots UNREAD = Dots.filled(1, 1, Dot.UNKNOWN);

  private final DotGrid grid;
  private final Map<Cell, DMatrixRMaj> features = new HashMap<>();
  private final Map<Cell, Example> examples = new LinkedHashMap<>();

  /** A known character's part in the normal equations. */
  private record Example(DMatrixRMaj gram, DMatrixRMaj moment, int lit) {}

  private LocalDotModel(List<Picture> channels, DotGrid grid, Glass glass) {
    this.grid = grid;
    Cell.all(glass).forEach(cell -> features.put(cell, features(channels, cell)));
  }

  /**
   * The dots, with doubtful cells read again where that is possible.
   *
   * @param view gives the picture in a mix of its colours
   */
  static Dots improve(
      Dots first, Function<ChannelMix, Picture> view, DotGrid grid, Profile profile) {
    Glass glass = profile.glass();
    TextReader reader = new TextReader(profile);
    List<String> text = reader.read(first, DotSet.NONE);
    List<Cell> doubtful = Cell.all(glass).stream().filter(cell -> !isRead(cell, text)).toList();
    if (glass.graphic() || doubtful.isEmpty()) {
      return first;
    }
    List<Picture> channels = Arrays.stream(ChannelMix.values()).map(view).toList();
    LocalDotModel model = new LocalDotModel(channels, grid, glass);
    // A VFD's unlit dots can be as bright as its lit ones, but they are grey and those are green.
    Picture greenness = view.apply(ChannelMix.GREEN).minus(view.apply(ChannelMix.RED));
    Map<Cell, Dots> likely =
        LikelyGlyphs.of(
            Stream.concat(channels.stream(), Stream.of(greenness)).toList(), grid, profile);
    Dots dots = first;
    for (int round = 0; round < ROUNDS; round++) {
      List<String> known = reader.read(dots, DotSet.NONE);
      for (Cell cell : Cell.all(glass)) {
        Dots own = cell.of(dots);
        boolean sure = isRead(cell, known) || (round > 0 && !own.has(Dot.UNKNOWN));
        model.learn(cell, sure ? own : likely.getOrDefault(cell, UNREAD));
      }
      for (Cell cell : doubtful) {
        dots = dots.with(cell.left(), cell.top(), model.read(cell, cell.of(first)));
      }
    }
    return dots;
  }

  private static boolean isRead(Cell cell, List<String> text) {
    char symbol = text.get(cell.row()).charAt(cell.column());
    return symbol >= ' ' && symbol <= '~';
  }

  /** A row for each dot: 1, then levels at and around it. */
  private DMatrixRMaj features(List<Picture> channels, Cell cell) {
    double[][] rows = new double[cell.width() * cell.height()][];
    for (int i = 0; i < rows.length; i++) {
      double x = grid.across().centre(cell.left() + i % cell.width());
      double y = grid.down().centre(cell.top() + i / cell.width());
      DoubleStream.Builder row = DoubleStream.builder().add(1);
      for (Picture channel : channels.subList(1, channels.size())) {
        for (double[] by : NEAR) {
          row.add(channel.at(grid.at(x + by[0], y + by[1])));
        }
      }
      for (double[] by : FURTHER) {
        row.add(channels.get(0).at(grid.at(x + by[0], y + by[1])));
      }
      rows[i] = row.build().toArray();
    }
    return new DMatrixRMaj(rows);
  }

  /** Blank cells are left out: only where lit dots were seen is it known that they would show. */
  private void learn(Cell cell, Dots dots) {
    examples.remove(cell);
    if (dots.has(Dot.ON) && !dots.has(Dot.UNKNOWN)) {
      DMatrixRMaj own = Objects.requireNonNull(features.get(cell));
      DMatrixRMaj lit = new DMatrixRMaj(own.numRows, 1);
      Arrays.setAll(lit.data, i -> dots.at(i % dots.width(), i / dots.width()) == Dot.ON ? 1 : 0);
      examples.put(
          cell,
          new Example(
              CommonOps_DDRM.multTransA(own, own, null),
              CommonOps_DDRM.multTransA(own, lit, null),
              (int) CommonOps_DDRM.elementSum(lit)));
    }
  }

  private Dots read(Cell cell, Dots first) {
    DMatrixRMaj own = Objects.requireNonNull(features.get(cell));
    List<Cell> others = examples.keySet().stream().filter(other -> !other.equals(cell)).toList();
    if (others.size() < FEWEST_CHARACTERS) {
      return first;
    }
    double total = others.stream().mapToDouble(other -> weight(cell, other)).sum() * own.numRows;
    DMatrixRMaj gram = new DMatrixRMaj(own.numCols, own.numCols);
    DMatrixRMaj moment = new DMatrixRMaj(own.numCols, 1);
    double lit = 0;
    for (Cell other : others) {
      Example example = Objects.requireNonNull(examples.get(other));
      double share = weight(cell, other) / total;
      CommonOps_DDRM.addEquals(gram, share, example.gram);
      CommonOps_DDRM.addEquals(moment, share, example.moment);
      lit += share * example.lit;
    }
    for (int i = 1; i < own.numCols; i++) {
      gram.add(i, i, NOISE * NOISE);
    }
    CommonOps_DDRM.invert(gram);
    DMatrixRMaj formula = CommonOps_DDRM.mult(gram, moment, null);
    double error = Math.sqrt(Math.max(0, lit - CommonOps_DDRM.dot(formula, moment)));
    if (!(error < WORST_FIT)) {
      // Where lit and unlit dots are hard to tell apart, a threshold takes them all for lit.
      return first.has(Dot.OFF) ? first : Dots.filled(cell.width(), cell.height(), Dot.UNKNOWN);
    }
    DMatrixRMaj ink = CommonOps_DDRM.mult(own, formula, null);
    Dots second =
        Dots.paint(
            cell.width(),
            cell.height(),
            (x, y) -> {
              DMatrixRMaj dot = CommonOps_DDRM.extractRow(own, y * cell.width() + x, null);
              double distance = VectorVectorMult_DDRM.innerProdA(dot, gram, dot);
              return distance > UNFAMILIAR * own.numCols
                  ? Dot.UNKNOWN
                  : judge(ink.get(y * cell.width() + x));
            });
    return second.has(Dot.UNKNOWN) ? withoutConflicts(first, second) : second;
  }

  private static Dot judge(double ink) {
    if (ink > ON_ABOVE && ink < 1.6) {
      return Dot.ON;
    }
    return ink < OFF_BELOW && ink > -0.6 ? Dot.OFF : Dot.UNKNOWN;
  }

  private static Dots withoutConflicts(Dots first, Dots second) {
    return Dots.paint(
        first.width(),
        first.height(),
        (x, y) ->
            second.at(x, y) == Dot.UNKNOWN || second.at(x, y) == first.at(x, y)
                ? first.at(x, y)
                : Dot.UNKNOWN);
  }

  private double weight(Cell cell, Cell other) {
    double across = grid.across().centre(cell.left()) - grid.across().centre(other.left());
    double down = grid.down().centre(cell.top()) - grid.down().centre(other.top());
    return Math.pow(1 + (across * across + down * down) / (REACH * REACH), -2);
  }
}
