package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;

/** One line of a script, stripped of its indentation. */
record ScriptLine(String file, int number, String text) {
  /** The lines that say something. A line that ends in a backslash takes in the next. */
  static List<ScriptLine> of(UserText source) {
    List<ScriptLine> lines = new ArrayList<>();
    StringBuilder joined = new StringBuilder();
    int number = 0;
    int first = 0;
    for (String raw : source.withStraightQuotes().lines().toList()) {
      number++;
      String text = raw.strip();
      if (text.isEmpty() || text.startsWith("#")) {
        continue;
      }
      first = joined.isEmpty() ? number : first;
      String code = text.startsWith("|") ? text : withoutComment(text);
      if (code.endsWith("\\") && !code.startsWith("|")) {
        joined.append(code, 0, code.length() - 1).append(' ');
      } else {
        lines.add(new ScriptLine(source.name(), first, joined.append(code).toString().strip()));
        joined.setLength(0);
      }
    }
    if (!joined.toString().isBlank()) {
      lines.add(new ScriptLine(source.name(), first, joined.toString().strip()));
    }
    return lines;
  }

  static String withoutComment(String text) {
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '#' && !quoted) {
        return text.substring(0, i).strip();
      }
      quoted ^= c == '"' && !escaped;
      escaped = quoted && c == '\\' && !escaped;
    }
    return text;
  }

  /** The first word, in its one form. */
  String keyword() {
    int end = 0;
    while (end < text.length() && !Character.isWhitespace(text.charAt(end))) {
      end++;
    }
    return Spelling.keyword(text.substring(0, end));
  }

  /** Whether this is a row of a picture or a table. */
  boolean isRow() {
    return text.startsWith("|");
  }

  /** The place for an error message: the path as it was given. */
  String place() {
    return file + ":" + number;
  }

  /** The place for a report: the file's name alone. */
  String shortPlace() {
    return place().substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
  }
}
