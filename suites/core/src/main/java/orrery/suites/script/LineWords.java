package orrery.suites.script;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;

/** The words of a line, taken one at a time. A wrong one throws {@link BadInput} with the cause. */
final class LineWords {
  private final List<String> words = new ArrayList<>();
  private int next;

  LineWords(String text) {
    int start = -1;
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : ' ';
      if (!quoted && Character.isWhitespace(c)) {
        if (start >= 0) {
          words.add(text.substring(start, i));
        }
        start = -1;
      } else if (start < 0) {
        start = i;
      }
      quoted ^= c == '"' && !escaped;
      escaped = quoted && c == '\\' && !escaped;
    }
    if (quoted) {
      throw new BadInput("A quote is opened and not closed.");
    }
  }

  boolean hasNext() {
    return next < words.size();
  }

  /** The next word as a keyword, without taking it; empty at the end of the line. */
  String peek() {
    return hasNext() ? Spelling.keyword(words.get(next)) : "";
  }

  String next(String what) {
    if (!hasNext()) {
      throw new BadInput("The line ends where " + what + " is due.");
    }
    return words.get(next++);
  }

  /** Takes the next word if it is this keyword. */
  boolean take(String keyword) {
    boolean found = peek().equals(keyword);
    next += found ? 1 : 0;
    return found;
  }

  String oneOf(String what, String... keywords) {
    String word = next(hasNext() ? what : what + " (" + String.join(", ", keywords) + ")");
    if (!Arrays.asList(keywords).contains(Spelling.keyword(word))) {
      throw new BadInput(Spelling.unknown(word, what, List.of(keywords)));
    }
    return Spelling.keyword(word);
  }

  int integer(String what, int min, int max) {
    String word = next(what);
    int value = Quantities.integer(word, 0, Integer.MAX_VALUE);
    if (value < min || value > max) {
      throw new BadInput(word + " is out of range for " + what + ": " + min + " to " + max + ".");
    }
    return value;
  }

  boolean onOrOff() {
    return oneOf("a state", "on", "off").equals("on");
  }

  /** All the words that are left, of which there must be one. */
  List<String> rest(String what) {
    List<String> rest = new ArrayList<>(List.of(next(what)));
    while (hasNext()) {
      rest.add(next(what));
    }
    return rest;
  }

  Duration duration() {
    return Quantities.duration(String.join(" ", rest("a duration")));
  }

  void end() {
    if (hasNext()) {
      throw new BadInput(
          "\"" + words.get(next) + "\" is one word too many. A comment starts with #.");
    }
  }
}
