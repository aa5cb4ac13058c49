package orrery.rigs.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Saleae Logic's export of digital channels: a row for each change or sample, with the time in
 * seconds or as a date. Logic 1 can also give each channel a time column of its own.
 */
final class SaleaeCsv implements CaptureFormat {
  private static final Pattern TIME = Pattern.compile("(?i)time ?(\\[s]|\\(s\\))?");
  private static final Pattern FIRST_LINE =
      Pattern.compile("(?i)\uFEFF?\\s*\"?(time|sample)[^,;\\t\\n]{0,20}([,;\\t])");

  private final Path path;
  private final List<Channel> channels = new ArrayList<>();
  private final List<Integer> timeColumns = new ArrayList<>();
  private final char separator;
  private final boolean timed;

  SaleaeCsv(Path path) throws IOException {
    this.path = path;
    try (TextPieces lines = new TextPieces(path)) {
      Matcher first = FIRST_LINE.matcher(lines.nextLine() ? lines.text() : "");
      if (!first.lookingAt()) {
        throw lines.damaged("the header must be \"Time [s]\" and then the channels.");
      }
      separator = first.group(2).charAt(0);
      List<String> names = split(lines.text());
      timed = TIME.matcher(names.get(0)).matches();
      int time = 0;
      for (int column = 0; column < names.size(); column++) {
        String name = names.get(column);
        if (column == 0 || TIME.matcher(name).matches()) {
          time = column;
        } else if (!name.isEmpty()) {
          channels.add(new Channel(name, name, column));
        }
        timeColumns.add(time);
      }
    }
  }

  static boolean starts(String head) {
    return FIRST_LINE.matcher(head).lookingAt();
  }

  private List<String> split(String line) {
    List<String> names = new ArrayList<>();
    boolean quoted = false;
    int from = 0;
    for (int i = 0; i <= line.length(); i++) {
      if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
        String name = line.substring(from, i).strip();
        boolean wrapped = name.length() > 1 && name.startsWith("\"") && name.endsWith("\"");
        names.add(wrapped ? name.substring(1, name.length() - 1).replace("\"\"", "\"") : name);
        from = i + 1;
      } else if (line.charAt(i) == '"') {
        quoted = !quoted;
      }
    }
    return names;
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double ticksPerSecond() {
    return timed ? 1e9 : 0;
  }

  @Override
  public boolean isSampled() {
    return false;
  }

  @Override
  public long scan(int[] sources, LevelSink sink) throws IOException {
    ChangeMerger merger = new ChangeMerger(sources.length, sink);
    int firstTime = timeColumns.get(sources[0]);
    int lastTime = timeColumns.get(sources[sources.length - 1]);
    // Two time columns advance at different rates, so each needs its own place in the file.
    try (CsvRows one = new CsvRows(path, separator, firstTime);
        CsvRows other = new CsvRows(path, separator, lastTime)) {
      boolean oneLeft = one.next();
      boolean otherLeft = firstTime != lastTime && other.next();
      while (oneLeft || otherLeft) {
        boolean first = oneLeft && (!otherLeft || one.nanos() <= other.nanos());
        CsvRows rows = first ? one : other;
        if (!merger.moveTo(rows.nanos())) {
          return OPEN_END;
        }
        for (int i = 0; i < sources.length; i++) {
          if (timeColumns.get(sources[i]) == (first ? firstTime : lastTime)) {
            merger.set(i, rows.isHigh(sources[i]));
          }
        }
        oneLeft = first ? one.next() : oneLeft;
        otherLeft = first ? otherLeft : other.next();
      }
    }
    return merger.finish();
  }
}
