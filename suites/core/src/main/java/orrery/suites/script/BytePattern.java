package orrery.suites.script;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.script.ScriptLimits.Measure;

/** Bytes as a script writes them, some of which may be "any". */
record BytePattern(List<Integer> values) {
  private static final int ANY = -1;
  private static final Pattern REPEATED = Pattern.compile("(.+)\\*(\\d+)");

  static BytePattern of(Bytes bytes) {
    return new BytePattern(bytes.stream().boxed().toList());
  }

  static BytePattern any(int count) {
    return new BytePattern(Collections.nCopies(count, ANY));
  }

  /** Reads bytes up to the end of the line, or the word "within". */
  static BytePattern read(LineWords words, ScriptLimits limits) {
    List<Integer> values = new ArrayList<>();
    boolean hex = false;
    while (words.hasNext() && !words.peek().equals("within")) {
      if (words.take("hex")) {
        hex = true;
        continue;
      }
      String word = words.next("a byte");
      Matcher repeated = REPEATED.matcher(word);
      boolean many = word.indexOf('*') > 0 && repeated.matches();
      List<Integer> once = once(many ? repeated.group(1) : word, hex);
      long times = many ? times(repeated.group(2)) : 1;
      limits.spend(Measure.BYTES, times * Math.max(1, once.size()));
      for (long i = 0; i < times; i++) {
        values.addAll(once);
      }
    }
    return new BytePattern(values);
  }

  private static long times(String digits) {
    return Quantities.tryInteger(digits).orElse(Integer.MAX_VALUE);
  }

  private static List<Integer> once(String word, boolean hex) {
    if (word.startsWith("\"")) {
      return unquote(word);
    }
    if (word.equals("??")) {
      return List.of(ANY);
    }
    boolean bare = word.length() <= 2 && word.chars().allMatch(HexFormat::isHexDigit);
    if (hex && bare) {
      return List.of(HexFormat.fromHexDigits(word));
    }
    OptionalInt value = Quantities.tryInteger(word);
    if (hex && (value.isEmpty() || word.chars().allMatch(Character::isDigit))) {
      throw new BadInput("\"" + word + "\" is not a byte in hex. Write two digits, like FE.");
    }
    if (value.isEmpty() && !word.matches("\\d+")) {
      throw new BadInput(
          "\"%s\" is not a number. %s"
              .formatted(
                  word,
                  bare
                      ? "Write 0x" + word + ", or start the bytes with \"hex\"."
                      : "Put text in double quotes, and blanks between bytes."));
    }
    if (value.orElse(Integer.MAX_VALUE) > 255) {
      throw new BadInput(word + " does not fit in a byte, which is 0 to 255.");
    }
    return List.of(value.getAsInt());
  }

  private static List<Integer> unquote(String word) {
    List<Integer> values = new ArrayList<>();
    int at = 1;
    while (at < word.length() && word.charAt(at) != '"') {
      int c = word.codePointAt(at++);
      if (c != '\\') {
        values.add(printable(c));
      } else if (word.charAt(at) == 'x'
          && at + 2 < word.length()
          && word.substring(at + 1, at + 3).chars().allMatch(HexFormat::isHexDigit)) {
        values.add(HexFormat.fromHexDigits(word, at + 1, at + 3));
        at += 3;
      } else {
        values.add(escaped(word.charAt(at++)));
      }
    }
    if (at != word.length() - 1) {
      throw new BadInput("Put a blank after the closing quote in " + word + ".");
    }
    return values;
  }

  static int printable(int c) {
    if (c < 0x20 || c > 0x7E) {
      throw new BadInput(
          "\"%s\" (U+%04X) is not in the module's font, which is ASCII. Write its code as \\xHH."
              .formatted(Character.toString(c), c));
    }
    return c;
  }

  private static int escaped(char c) {
    return switch (c) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case '?' -> ANY;
      case '"', '\\' -> c;
      default ->
          throw new BadInput("\\" + c + " is not an escape. Write \\\\, \\\", \\n, \\r or \\xHH.");
    };
  }

  int size() {
    return values.size();
  }

  boolean isAny(int index) {
    return values.get(index) == ANY;
  }

  boolean hasAny() {
    return values.contains(ANY);
  }

  /** The bytes, of which none may be "any". */
  Bytes exact() {
    if (hasAny()) {
      throw new BadInput("?? stands for any byte, so it cannot be sent.");
    }
    return Bytes.of(values.stream().mapToInt(Integer::intValue).toArray());
  }

  boolean matches(Bytes bytes) {
    boolean same = bytes.size() == size();
    for (int i = 0; same && i < size(); i++) {
      same = isAny(i) || values.get(i) == bytes.get(i);
    }
    return same;
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ");
    for (int value : values) {
      text.add(value == ANY ? "??" : Bytes.of(value).toString());
    }
    return text.toString();
  }
}
