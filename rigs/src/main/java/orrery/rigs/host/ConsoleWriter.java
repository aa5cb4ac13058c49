package orrery.rigs.host;

import java.io.Console;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Map;
import java.util.Optional;

/**
 * Writes text in a terminal's own encoding, with plain stand-ins for the signs that it lacks. What
 * goes to a file or a pipe is UTF-8.
 */
public final class ConsoleWriter extends FilterWriter {
  /** Signs, and what stands in for any of them. A part of a drawing stays one character wide. */
  private static final Map<String, String> PLAIN =
      Map.ofEntries(
          Map.entry("§", "section "),
          Map.entry("µμ", "u"),
          Map.entry("×", "x"),
          Map.entry("±", "+/-"),
          Map.entry("≤", "<="),
          Map.entry("≥", ">="),
          Map.entry("≈", "~"),
          Map.entry("→▶", ">"),
          Map.entry("←◀", "<"),
          Map.entry("↑▲", "^"),
          Map.entry("–—−─━═", "-"),
          Map.entry("│┃║", "|"),
          Map.entry("┌┐└┘├┤┬┴┼╭╮╰╯", "+"),
          Map.entry("█■●▒▓", "#"),
          Map.entry("▀“”", "\""),
          Map.entry("▄", "_"),
          Map.entry("·░○", "."),
          Map.entry("‘’", "'"));

  private final CharsetEncoder encoder;

  private ConsoleWriter(OutputStream stream, Charset charset) {
    super(new OutputStreamWriter(stream, charset));
    this.encoder = charset.newEncoder();
  }

  /** A writer for standard output, which this stream leads to. */
  public static PrintWriter out(OutputStream stream) {
    return of(stream, encoding("stdout"));
  }

  /** A writer for standard error. */
  public static PrintWriter err() {
    return of(System.err, encoding("stderr"));
  }

  static PrintWriter of(OutputStream stream, Charset charset) {
    return charset.equals(StandardCharsets.UTF_8)
        ? new PrintWriter(stream, true, charset)
        : new PrintWriter(new ConsoleWriter(stream, charset), true);
  }

  /** Whether standard input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // From Java 22 a pipe has a console too, and says so.
  public static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /**
   * Java 17 names a stream's encoding only for a terminal, or when the user does. From 19 it names
   * the platform's for a file or a pipe too.
   */
  private static Charset encoding(String stream) {
    Optional<String> name =
        Optional.ofNullable(System.getProperty(stream + ".encoding"))
            .filter(
                given ->
                    Runtime.version().feature() < 19
                        || !given.equals(System.getProperty("native.encoding"))
                        || isTerminal())
            .or(() -> Optional.ofNullable(System.getProperty("sun." + stream + ".encoding")));
    try {
      return name.filter(given -> !given.matches("(?i)(cp|ms)65001"))
          .map(Charset::forName)
          .orElse(StandardCharsets.UTF_8);
    } catch (IllegalArgumentException unknownToJava) {
      return StandardCharsets.US_ASCII;
    }
  }

  @Override
  public void write(int character) throws IOException {
    write(String.valueOf((char) character));
  }

  @Override
  public void write(char[] text, int from, int length) throws IOException {
    write(new String(text, from, length));
  }

  @Override
  public void write(String text, int from, int length) throws IOException {
    StringBuilder shown = new StringBuilder();
    text.substring(from, from + length)
        .codePoints()
        .mapToObj(Character::toString)
        .map(this::shown)
        .forEach(shown::append);
    out.write(shown.toString());
  }

  private String shown(String sign) {
    if (encoder.canEncode(sign)) {
      return sign;
    }
    String unadorned = Normalizer.normalize(sign, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    return PLAIN.entrySet().stream()
        .filter(entry -> entry.getKey().contains(sign))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(encoder.canEncode(unadorned) ? unadorned : "?");
  }
}
