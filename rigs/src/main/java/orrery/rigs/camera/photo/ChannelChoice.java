package orrery.rigs.camera.photo;

import java.awt.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.rigs.camera.grid.DotGrid;
import orrery.rigs.camera.grid.GridSamples;
import orrery.rigs.camera.image.DotValues;
import orrery.rigs.camera.image.Picture;
import orrery.rigs.screen.Cell;

/**
 * Reads each cell in the colour channel that shows it best. Overexposure clips the channels in
 * different parts of the glass, and a channel that is clipped shows a lit cell as an even, blank
 * one.
 */
final class ChannelChoice {
  /** A channel with less than this share of the best one's contrast is not believed. */
  private static final double WEAK = 0.45;

  /** A cell with less than this share of the text's contrast is taken to be even. */
  private static final double EVEN = 0.25;

  private final Glass glass;
  private final List<Channel> channels = new ArrayList<>();

  /**
   * One channel's view.
   *
   * @param detail how much each dot differs from its neighbours
   * @param contrast the same over the busiest part of the display
   */
  private record Channel(Dots dots, DotValues detail, double contrast) {}

  private ChannelChoice(Glass glass) {
    this.glass = glass;
  }

  /** Takes the picture in each channel, luma first. */
  static Dots read(List<Picture> pictures, DotGrid grid, Glass glass) {
    ChannelChoice choice = new ChannelChoice(glass);
    List<DotValues> details = pictures.stream().map(each -> detail(each, grid)).toList();
    double best = details.stream().mapToDouble(ChannelChoice::contrast).max().orElseThrow();
    for (int i = 0; i < pictures.size(); i++) {
      double contrast = contrast(details.get(i));
      if (contrast >= WEAK * best) {
        Dots dots = UncalibratedThreshold.read(pictures.get(i), grid);
        choice.channels.add(new Channel(dots, details.get(i), contrast));
      }
    }
    Map<Cell, Dots> cells = new HashMap<>();
    return Dots.paint(
        glass.width(),
        glass.height(),
        (x, y) -> cells.computeIfAbsent(Cell.holding(glass, x, y), choice::read).at(x, y));
  }

  /** The picture in which the dots stand out most; luma, the first, unless it is far weaker. */
  static Picture clearest(List<Picture> pictures, DotGrid grid) {
    Picture best =
        Collections.max(pictures, Comparator.comparingDouble(each -> contrast(detail(each, grid))));
    return contrast(detail(pictures.get(0), grid)) < WEAK * contrast(detail(best, grid))
        ? best
        : pictures.get(0);
  }

  private static DotValues detail(Picture picture, DotGrid grid) {
    DotValues dots = GridSamples.of(picture, grid).dots();
    return dots.map((x, y) -> Math.abs(dots.at(x, y) - dots.around(x, y, 1).average().orElse(0)));
  }

  private static double contrast(DotValues detail) {
    return detail.quantile(0.98);
  }

  private double contrast(Channel channel, Cell cell) {
    return DotValues.quantile(places(cell).mapToDouble(p -> channel.detail.at(p.x, p.y)), 0.93);
  }

  /** The dots of the channel that is chosen for a cell. Only those in the cell count. */
  private Dots read(Cell cell) {
    Channel strongest =
        Collections.max(channels, Comparator.comparingDouble(each -> contrast(each, cell)));
    double most = contrast(strongest, cell);
    boolean even = most < EVEN * strongest.contrast;
    if (even) {
      return channels.get(0).dots;
    }
    List<Channel> believed =
        channels.stream().filter(each -> contrast(each, cell) >= WEAK * most).toList();
    List<Channel> lit = believed.stream().filter(each -> has(each, cell, Dot.ON)).toList();
    List<Channel> clear = lit.stream().filter(each -> !has(each, cell, Dot.UNKNOWN)).toList();
    if (clear.isEmpty()) {
      return (lit.isEmpty() ? believed : lit).get(0).dots;
    }
    Dots dots = clear.get(0).dots;
    for (Point place : places(cell).toList()) {
      Dot own = dots.at(place.x, place.y);
      if (clear.stream().anyMatch(each -> each.dots.at(place.x, place.y) != own)) {
        dots = dots.with(place.x, place.y, Dots.filled(1, 1, Dot.UNKNOWN));
      }
    }
    return dots;
  }

  private boolean has(Channel channel, Cell cell, Dot dot) {
    return places(cell).anyMatch(place -> channel.dots.at(place.x, place.y) == dot);
  }

  private Stream<Point> places(Cell cell) {
    return IntStream.range(0, cell.width() * cell.height())
        .mapToObj(i -> new Point(cell.left() + i % cell.width(), cell.top() + i / cell.width()))
        .filter(place -> place.x < glass.width() && place.y < glass.height());
  }
}
