package orrery.rigs.capture;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.rigs.capture.CaptureFormat.Channel;

/** The declarations of a VCD file, up to {@code $enddefinitions}. */
final class VcdHeader {
  /** One bit of a variable, counted from the right. */
  record Bit(String code, int place) {}

  private static final Pattern SCALE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)([munpf]?)s");
  private static final Pattern RATE = Pattern.compile("Acquisition with \\S+ channels at (.*)");
  private static final Pattern RANGE = Pattern.compile("(.*?) ?\\[(\\d{1,6}):(\\d{1,6})]");
  private static final int MOST_WORDS = 64;
  private static final int MOST_NAMES = 200_000;
  private static final int LONGEST_NAME = 256;
  private static final int WIDEST = 64;

  final List<Channel> channels = new ArrayList<>();
  final List<Bit> bits = new ArrayList<>();

  /** Zero if there is no time scale. */
  double unitsPerSecond;

  /** The rate of the capture that sigrok made this file of, or zero. */
  double sampleRate;

  private final Map<Bit, Integer> sources = new HashMap<>();
  private final Deque<String> scopes = new ArrayDeque<>();
  private final TextPieces words;

  /** Reads the declarations, and leaves the words at their end. */
  VcdHeader(TextPieces words) throws IOException {
    this.words = words;
    while (words.nextWord()) {
      // sigrok-cli can put a line such as "META samplerate: 1000" ahead of the declarations.
      if (words.at(0) == '$' && !words.text().equals("$end")) {
        String keyword = words.text();
        List<String> body = untilEnd(words);
        if (keyword.equals("$enddefinitions")) {
          return;
        }
        declare(keyword, body);
      }
    }
    throw words.damaged("the file ends before $enddefinitions.");
  }

  /** The first words of a section, which is read to its end. */
  static List<String> untilEnd(TextPieces words) throws IOException {
    List<String> body = new ArrayList<>();
    while (words.nextWord()) {
      if (words.text().equals("$end")) {
        return body;
      } else if (body.size() < MOST_WORDS) {
        body.add(words.text(0, Math.min(words.length(), LONGEST_NAME)));
      }
    }
    throw words.damaged("the file ends where $end is due.");
  }

  private void declare(String keyword, List<String> body) throws IOException {
    switch (keyword) {
      case "$timescale" -> unitsPerSecond = unitsPerSecond(String.join("", body));
      case "$scope" -> {
        String outer = scopes.isEmpty() ? "" : scopes.peek();
        String name = body.isEmpty() ? "" : body.get(body.size() - 1);
        requireRoom();
        scopes.push(outer.length() > LONGEST_NAME ? outer : outer + name + ".");
      }
      case "$upscope" -> scopes.poll();
      case "$var" -> variable(body);
      case "$comment" -> {
        Matcher rate = RATE.matcher(String.join(" ", body));
        sampleRate = rate.matches() ? SampleRate.parse(rate.group(1)) : sampleRate;
      }
      default -> {}
    }
  }

  private double unitsPerSecond(String text) throws IOException {
    Matcher scale = SCALE.matcher(text.toLowerCase(Locale.ROOT));
    double count = scale.matches() ? Double.parseDouble(scale.group(1)) : 0;
    if (count == 0) {
      throw words.damaged("\"" + text + "\" is not a time scale, such as 10 ns.");
    }
    int thousands = scale.group(2).isEmpty() ? 0 : "munpf".indexOf(scale.group(2)) + 1;
    return Math.pow(1000, thousands) / count;
  }

  private void variable(List<String> body) throws IOException {
    if (body.size() < 4 || !body.get(1).matches("\\d{1,9}")) {
      throw words.damaged("$var needs a type, a width, a code and a name.");
    }
    requireRoom();
    int width = Integer.parseInt(body.get(1));
    String code = body.get(2);
    String name = String.join(" ", body.subList(3, body.size())).replace(" [", "[");
    Matcher range = RANGE.matcher(name);
    boolean ranged = range.matches();
    if (body.get(0).startsWith("real")) {
      add(name, Channel.ANALOG);
    } else if (width == 1 && !body.get(0).equals("string")) {
      add(ranged ? range.group(1) : name, source(new Bit(code, 0)));
    } else if (width > 1 && width <= WIDEST) {
      int right = ranged ? Integer.parseInt(range.group(3)) : 0;
      int step = ranged && Integer.parseInt(range.group(2)) < right ? -1 : 1;
      for (int place = 0; place < width; place++) {
        String index = "[" + (right + step * place) + "]";
        add((ranged ? range.group(1) : name) + index, source(new Bit(code, place)));
      }
    }
  }

  private int source(Bit bit) {
    if (sources.putIfAbsent(bit, bits.size()) == null) {
      bits.add(bit);
    }
    return sources.getOrDefault(bit, 0);
  }

  private void add(String name, int source) {
    channels.add(new Channel(name, (scopes.isEmpty() ? "" : scopes.peek()) + name, source));
  }

  private void requireRoom() throws IOException {
    if (channels.size() + scopes.size() > MOST_NAMES) {
      throw words.damaged("it declares over " + MOST_NAMES + " signals. Dump fewer.");
    }
  }
}
