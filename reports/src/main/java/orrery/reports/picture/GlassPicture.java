package orrery.reports.picture;

import java.util.List;
import java.util.Map;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.ScreenDifference;

/** A screen as the glass looks, in SVG that needs no style sheet and no font. */
public final class GlassPicture {
  private static final int BORDER = 3;
  private static final int PIXELS_A_DOT = 3;

  private final Glass glass;
  private final int gap;
  private final int width;
  private final int height;

  private record Colours(String glass, String off, String on, String unknown) {}

  private GlassPicture(Glass glass) {
    this.glass = glass;
    gap = glass.graphic() ? 0 : 1;
    width = left(glass.width() - 1) + 1;
    height = top(glass.height() - 1) + 1;
  }

  /** A screen. Text whose dots are not given is drawn in Orrery's font; the unknown is grey. */
  public static String svg(Glass glass, Screen screen) {
    return svg(glass, screen, screen);
  }

  /** A screen, with each dot and character that differs from another's outlined in red. */
  public static String svg(Glass glass, Screen screen, Screen other) {
    return new GlassPicture(glass).draw(screen, other);
  }

  /** One picture of several under their captions, as a file of its own. */
  public static String sheet(Glass glass, List<ScreenPane> panes) {
    GlassPicture size = new GlassPicture(glass);
    int wide = (size.width + 2 * BORDER) * PIXELS_A_DOT;
    int tall = (size.height + 2 * BORDER) * PIXELS_A_DOT;
    int step = tall + 26;
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\">"
                .formatted(wide, step * panes.size()));
    for (int i = 0; i < panes.size(); i++) {
      ScreenPane pane = panes.get(i);
      svg.append(
              Svg.text(
                  0, i * step + 16, "font-family=\"sans-serif\" font-size=\"13\"", pane.caption()))
          .append("<g transform=\"translate(0 " + (i * step + 22) + ")\">")
          .append(
              pane.photo().isEmpty()
                  ? pane.svg()
                  : "<image width=\"%s\" height=\"%s\" href=\"data:image/png;base64,%s\"/>"
                      .formatted(wide, tall, ReportWording.markup(pane.photo())))
          .append("</g>");
    }
    return svg.append("</svg>").toString();
  }

  private String draw(Screen screen, Screen other) {
    Colours colours =
        switch (glass.look()) {
          case YELLOW_GREEN -> new Colours("#b5cf3f", "#a7c139", "#18260b", "#a9b295");
          case WHITE -> new Colours("#e9eff3", "#dae2e8", "#17203a", "#b4b9bf");
          case FLUORESCENT -> new Colours("#050b0d", "#12201f", "#5cf5d5", "#41494b");
        };
    Dots dots = lettered(screen);
    int wide = width + 2 * BORDER;
    int tall = height + 2 * BORDER;
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" fill=\"none\""
        + (" width=\"" + wide * PIXELS_A_DOT + "\" height=\"" + tall * PIXELS_A_DOT + "\"")
        + (" viewBox=\"-3 -3 " + wide + " " + tall + "\">")
        + ("<title>"
            + ReportWording.markup(String.join("\n", screen.rows()).stripTrailing())
            + "</title>")
        + ("<rect x=\"-3\" y=\"-3\" width=\"" + wide + "\" height=\"" + tall + "\" rx=\"2\"")
        + (" fill=\"" + colours.glass() + "\"/>")
        + Svg.path("fill=\"" + colours.off() + "\"", "M0 0H" + width + "V" + height + "H0")
        + Svg.path("stroke=\"" + colours.unknown() + "\"", runs(dots, Dot.UNKNOWN))
        + Svg.path("stroke=\"" + colours.on() + "\"", runs(dots, Dot.ON))
        + ("<g stroke=\"" + colours.glass() + "\">" + grid() + "</g>")
        + (screen.equals(other) || !ScreenDifference.sameSize(screen, other)
            ? ""
            : marks(screen, other))
        + "</svg>";
  }

  private Dots lettered(Screen screen) {
    Dots dots = screen.dots();
    if (!dots.has(Dot.UNKNOWN)) {
      return dots;
    }
    CellFont font = CellFont.of(Map.of());
    for (int row = 0; row < glass.rows(); row++) {
      for (int column = 0; column < glass.columns(); column++) {
        char symbol = screen.rows().get(row).charAt(column);
        int x = column * glass.cellWidth();
        int y = row * glass.cellHeight();
        if (symbol != Screen.UNKNOWN
            && dots.crop(x, y, glass.cellWidth(), glass.cellHeight()).allUnknown()) {
          int code = CellFont.code(symbol).orElse(0);
          dots = font.defines(code) ? dots.with(x, y, inCell(font.glyph(code))) : dots;
        }
      }
    }
    return dots;
  }

  private Dots inCell(Dots glyph) {
    return Dots.paint(
        glass.cellWidth(),
        glass.cellHeight(),
        (x, y) -> x < glyph.width() && y < glyph.height() ? glyph.at(x, y) : Dot.OFF);
  }

  /** A stroke for each run of such dots. It may cross the gaps, which are drawn over it. */
  private StringBuilder runs(Dots dots, Dot dot) {
    StringBuilder course = new StringBuilder();
    for (int y = 0; y < dots.height(); y++) {
      String row = dots.rows().get(y);
      int pen = -1;
      int from = row.indexOf(dot.symbol());
      while (from >= 0) {
        int to = from;
        while (to + 1 < row.length() && row.charAt(to + 1) == dot.symbol()) {
          to++;
        }
        if (pen < 0) {
          course.append('M').append(left(from)).append(' ').append(top(y)).append(".5");
        } else {
          course.append('m').append(left(from) - pen).append(" 0");
        }
        pen = left(to) + 1;
        course.append('h').append(pen - left(from));
        from = row.indexOf(dot.symbol(), to + 1);
      }
    }
    return course;
  }

  /** The lines between dots and between cells, each family as one very wide dashed stroke. */
  private String grid() {
    String across = "M0 " + height / 2.0 + "H" + width;
    String down = "M" + width / 2.0 + " 0V" + height;
    String fine = "0 .88 .12 0";
    return comb(across, height, fine)
        + comb(down, width, fine)
        + (gap == 0
            ? ""
            : comb(across, height, "0 " + glass.cellWidth() + " 1 0")
                + comb(down, width, "0 " + glass.cellHeight() + " 1 0"));
  }

  private static String comb(String course, int breadth, String dashes) {
    return Svg.path(
        "stroke-width=\"" + (breadth + 1) + "\" stroke-dasharray=\"" + dashes + "\"", course);
  }

  private String marks(Screen screen, Screen other) {
    int wide = glass.cellWidth();
    int tall = glass.cellHeight();
    boolean[][] differs = new boolean[glass.height() / tall + 1][glass.width() / wide + 1];
    for (int row = 0; row < glass.rows(); row++) {
      for (int column = 0; column < glass.columns(); column++) {
        differs[row][column] = ScreenDifference.cellDiffers(screen, other, column, row);
      }
    }
    StringBuilder cells = new StringBuilder();
    StringBuilder dots = new StringBuilder();
    for (int y = 0; y < glass.height(); y++) {
      for (int x = 0; x < glass.width(); x++) {
        boolean inCell = differs[y / tall][x / wide];
        if (inCell && x % wide == 0 && y % tall == 0) {
          cells.append("M" + (left(x) - 0.5) + " " + (top(y) - 0.5) + box(wide + gap, tall + gap));
        } else if (!inCell && ScreenDifference.dotDiffers(screen, other, x, y)) {
          dots.append("M" + left(x) + " " + top(y) + box(1, 1));
        }
      }
    }
    return Svg.path("class=\"differs\" stroke=\"#f0142f\" stroke-width=\".7\"", cells)
        + Svg.path("class=\"differs\" stroke=\"#f0142f\" stroke-width=\".45\"", dots);
  }

  private static String box(int wide, int tall) {
    return "h" + wide + "v" + tall + "h-" + wide + "z";
  }

  private int left(int x) {
    return x + gap * (x / glass.cellWidth());
  }

  private int top(int y) {
    return y + gap * (y / glass.cellHeight());
  }
}
