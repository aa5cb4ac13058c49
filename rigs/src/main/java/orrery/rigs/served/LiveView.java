package orrery.rigs.served;

import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import orrery.fixtures.glass.Glass;
import orrery.rigs.pty.OwnTerminal;

/** Fills a terminal with the screen, the end of the log, the last warning and a prompt. */
final class LiveView {
  private static final String ESCAPE = "\u001B";
  private static final int LOG_KEPT = 200;
  private static final int WARNING_ROWS = 3;

  // The title, the warning, the help, the prompt, and a row for Enter to move into.
  private static final int OTHER_ROWS = 4 + WARNING_ROWS;
  private static final int LEAST_LOG_ROWS = 4;
  private static final int LEAST_ROWS = 20;
  private static final int LEAST_COLUMNS = 64;

  private final PrintWriter out;
  private final Glass glass;
  private final String title;
  private final String help;
  private final Deque<String> log = new ArrayDeque<>();
  private String warning = "";
  private List<String> drawn = List.of();
  private int drawnColumns;
  private volatile boolean promptIsStale;

  LiveView(PrintWriter out, Glass glass, String title, String help) {
    this.out = out;
    this.glass = glass;
    this.title = title;
    this.help = help;
  }

  static boolean fits(OwnTerminal.Size size) {
    return size.rows() >= LEAST_ROWS
        && size.columns() >= LEAST_COLUMNS
        && !"dumb".equals(System.getenv("TERM"));
  }

  void add(String line, boolean isWarning) {
    if (isWarning) {
      warning = line;
    }
    log.add(isWarning ? "warning: " + line : line);
    if (log.size() > LOG_KEPT) {
      log.remove();
    }
  }

  void resetPrompt() {
    promptIsStale = true;
  }

  /** Something else has written to the terminal. */
  void forget() {
    drawn = List.of();
  }

  void draw(EmulatorSnapshot glance, OwnTerminal.Size size) {
    List<String> rows = layOut(glance, size);
    boolean anew = rows.size() != drawn.size() || size.columns() != drawnColumns;
    StringBuilder paint = new StringBuilder(anew ? "\n".repeat(size.rows()) : "");
    for (int row = 0; row < rows.size(); row++) {
      if (anew || !rows.get(row).equals(drawn.get(row))) {
        // The cursor goes back to where it was, which may be in a half-typed line.
        paint.append(ESCAPE + "7" + at(row) + ESCAPE + "[2K" + rows.get(row) + ESCAPE + "8");
      }
    }
    if (anew || promptIsStale) {
      promptIsStale = false;
      paint.append(at(rows.size()) + ESCAPE + "[J> ");
    }
    out.print(paint);
    drawn = rows;
    drawnColumns = size.columns();
  }

  private List<String> layOut(EmulatorSnapshot glance, OwnTerminal.Size size) {
    int columns = size.columns();
    List<String> sketch =
        FramedScreen.of(glass, glance, columns, size.rows() - OTHER_ROWS - LEAST_LOG_ROWS);
    List<String> rows = new ArrayList<>(List.of(title));
    rows.addAll(sketch);
    int logRows = size.rows() - OTHER_ROWS - sketch.size();
    log.stream().skip(Math.max(0, log.size() - logRows)).forEach(rows::add);
    rows.addAll(Collections.nCopies(Math.max(0, logRows - log.size()), ""));
    String rest = warning;
    for (int i = 0; i < WARNING_ROWS; i++) {
      int blank = rest.lastIndexOf(' ', columns);
      int end = rest.length() <= columns || blank < 0 ? Math.min(columns, rest.length()) : blank;
      rows.add(rest.substring(0, end));
      rest = rest.substring(end).stripLeading();
    }
    rows.add(help);
    return rows.stream().map(row -> row.substring(0, Math.min(columns, row.length()))).toList();
  }

  private static String at(int row) {
    return ESCAPE + "[" + (row + 1) + ";1H";
  }
}
