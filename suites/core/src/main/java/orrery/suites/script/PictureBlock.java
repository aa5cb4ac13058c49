package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;

/** The {@code |...|} lines under a step. A wrong one is reported at its own line. */
final class PictureBlock {
  private final List<ScriptLine> lines;
  private final InputProblems problems;
  private boolean used;

  PictureBlock(List<ScriptLine> lines, InputProblems problems) {
    this.lines = lines;
    this.problems = problems;
  }

  /** What stands between the bars of each line, as {@code reader} makes it. */
  List<String> rows(UnaryOperator<String> reader) {
    used = true;
    List<String> rows = new ArrayList<>();
    for (ScriptLine line : lines) {
      try {
        int close = line.text().lastIndexOf('|');
        if (close == 0 || !ScriptLine.withoutComment(line.text().substring(close + 1)).isBlank()) {
          throw new BadInput("A row of a picture ends with |.");
        }
        rows.add(reader.apply(line.text().substring(1, close)));
      } catch (BadInput e) {
        problems.add(line.place(), String.valueOf(e.getMessage()));
      }
    }
    return rows;
  }

  Dots dots() {
    if (lines.isEmpty()) {
      throw new BadInput("Rows of dots such as |#..#.| must follow this line.");
    }
    int width = lines.get(0).text().lastIndexOf('|') - 1;
    return new Dots(
        rows(
            written -> {
              // Word processors turn three full stops into one character.
              String row = written.replace("…", "...");
              if (!row.matches("[#.?]+")) {
                throw new BadInput("A dot is # for on, . for off or ? for either.");
              }
              if (row.length() != width) {
                throw new BadInput(
                    "This row has " + row.length() + " dots; the first has " + width + ".");
              }
              return row;
            }));
  }

  void end() {
    if (!used && !lines.isEmpty()) {
      problems.add(
          lines.get(0).place(), "Rows belong under \"expect dots\", \"expect screen\" or \"for\".");
    }
  }
}
