package orrery.rigs.camera.grid;

import java.awt.Rectangle;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.input.BadInput;

/**
 * The outer corners of the dot area, clockwise from the top left.
 *
 * @param pixels x and y of each corner, counted from the picture's top left
 */
public record Corners(List<Double> pixels) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?\\d{1,6}(\\.\\d*)?([eE][-+]?\\d\\d?)?");

  public Corners {
    pixels = List.copyOf(pixels);
  }

  /**
   * Reads {@code X,Y,X,Y,X,Y,X,Y}. Throws {@link BadInput} if that is no clockwise four-sided
   * shape.
   */
  public static Corners parse(String text) {
    List<String> words = List.of(text.strip().split("[,;\\s]+", -1));
    if (words.size() != 8 || !words.stream().allMatch(NUMBER.asMatchPredicate())) {
      throw new BadInput(
          "The corners \""
              + text
              + "\" are not eight numbers. Write X,Y,X,Y,X,Y,X,Y in pixels, clockwise from the top left.");
    }
    Corners corners = new Corners(words.stream().map(Double::valueOf).toList());
    if (!corners.isClockwise()) {
      throw new BadInput(
          "The corners "
              + text
              + " do not go clockwise round an area. Give top left, top right, bottom right, bottom left.");
    }
    return corners;
  }

  public double x(int corner) {
    return pixels.get(corner % 4 * 2);
  }

  public double y(int corner) {
    return pixels.get(corner % 4 * 2 + 1);
  }

  public boolean isClockwise() {
    return IntStream.range(0, 4)
        .allMatch(
            i ->
                (x(i + 1) - x(i)) * (y(i + 2) - y(i + 1))
                        - (y(i + 1) - y(i)) * (x(i + 2) - x(i + 1))
                    > 1);
  }

  /** Whether all four lie at least so many pixels inside a picture. */
  public boolean lieIn(int width, int height, double border) {
    return IntStream.range(0, 4)
        .allMatch(
            i -> Math.min(x(i), width - x(i)) >= border && Math.min(y(i), height - y(i)) >= border);
  }

  /** The pixels that hold the area and a margin round it. */
  public Rectangle bounds(int margin) {
    Rectangle bounds = new Rectangle(-1, -1);
    IntStream.range(0, 4).forEach(i -> bounds.add((int) x(i), (int) y(i)));
    bounds.grow(margin, margin);
    return bounds;
  }

  /** The same area in a copy of the picture that is so many times as large. */
  public Corners scaled(double times) {
    return new Corners(pixels.stream().map(each -> each * times).toList());
  }

  public Corners moved(double right, double down) {
    return new Corners(
        IntStream.range(0, 8).mapToObj(i -> pixels.get(i) + (i % 2 == 0 ? right : down)).toList());
  }

  /** The same area, for a display that stands on its head. */
  public Corners upsideDown() {
    return new Corners(IntStream.range(0, 8).mapToObj(i -> pixels.get((i + 4) % 8)).toList());
  }

  /** As {@link #parse} reads them. */
  @Override
  public String toString() {
    return pixels.stream()
        .map(each -> String.format(Locale.ROOT, "%.1f", each))
        .collect(Collectors.joining(","));
  }
}
