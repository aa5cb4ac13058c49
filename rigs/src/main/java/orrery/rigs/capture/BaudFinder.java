package orrery.rigs.capture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.capture.CaptureEvent.Frame;
import orrery.rigs.capture.CaptureEvent.Kind;

/**
 * Finds a serial line's speed from its first edges. It reads them at each likely speed and keeps
 * the one at which most edges lie on bit boundaries, so a glitch does not mislead it.
 */
public final class BaudFinder {
  private static final List<Integer> USUAL =
      List.of(
          50, 75, 110, 150, 300, 600, 1200, 2400, 4800, 7200, 9600, 14_400, 19_200, 28_800, 31_250,
          38_400, 57_600, 76_800, 115_200, 230_400, 250_000, 460_800, 500_000, 921_600, 1_000_000,
          2_000_000, 3_000_000);
  private static final int MOST_EDGES = 2000;
  private static final int MOST_WIDTHS = 12;
  private static final int SHORTEST_SPEED_COMMAND = 3;
  private static final double NEARLY_AS_GOOD = 0.97;

  private final CaptureLines lines;
  private final int line;
  private final List<Long> ticks = new ArrayList<>();
  private boolean startsHigh;
  private int level;

  /** Reads the first edges of one of the lines. */
  public BaudFinder(CaptureLines lines, int line) {
    this.lines = lines;
    this.line = line;
    lines.scan(this::keep);
  }

  private boolean keep(long tick, int levels) {
    int now = levels >> line & 1;
    if (ticks.isEmpty() || now != level) {
      startsHigh = ticks.isEmpty() ? now == 1 : startsHigh;
      ticks.add(tick);
      level = now;
    }
    return ticks.size() < MOST_EDGES;
  }

  /** Whether the line moves at all. */
  public boolean hasEdges() {
    return ticks.size() > 2;
  }

  /** The usual speed that is within a UART's tolerance, or else the measured one. */
  public OptionalInt find() {
    SortedMap<Integer, Double> scores = new TreeMap<>();
    candidates().forEach(baud -> scores.put(baud, score(read(baud))));
    double best = scores.values().stream().max(Double::compare).orElse(0.0);
    // A multiple of the speed fits the edges too, so of equally good ones the slowest is right.
    return scores.entrySet().stream()
        .filter(each -> best > 0 && each.getValue() >= NEARLY_AS_GOOD * best)
        .mapToInt(each -> refine(each.getKey()))
        .findFirst();
  }

  /**
   * The speed at which the capture starts: the expected one if the first bytes fit it, as they do
   * when they are too few to tell or are a command that changes it.
   */
  public OptionalInt findFirst(int expected) {
    OptionalInt found = find();
    if (found.isEmpty() || found.getAsInt() == expected) {
      return found;
    }
    List<Frame> asExpected = read(expected);
    int clean = (int) asExpected.stream().takeWhile(BaudFinder::isClean).count();
    List<Frame> asFound = read(found.getAsInt());
    boolean tie = clean > 0 && clean == asExpected.size() && score(asExpected) >= score(asFound);
    boolean changes =
        clean >= SHORTEST_SPEED_COMMAND
            && !Uart.agree(found.getAsInt(), expected)
            && asExpected.stream().limit(clean).anyMatch(frame -> frame.value() == Command.PREFIX)
            && !asFound.stream().allMatch(BaudFinder::isClean);
    return tie || changes ? OptionalInt.of(expected) : found;
  }

  /** The usual speeds, and those at which one of the commoner pulses is one or two bits long. */
  private List<Integer> candidates() {
    List<Long> widths =
        IntStream.range(2, ticks.size())
            .mapToObj(i -> ticks.get(i) - ticks.get(i - 1))
            .sorted()
            .toList();
    List<Integer> speeds = new ArrayList<>(USUAL);
    int found = 0;
    for (int from = 0, to = 0; from < widths.size() && found < MOST_WIDTHS; from = to) {
      while (to < widths.size() && widths.get(to) <= 1.3 * widths.get(from) + 1) {
        to++;
      }
      if (50 * (to - from) >= widths.size()) {
        double mean = widths.subList(from, to).stream().mapToLong(each -> each).average().orElse(1);
        speeds.add((int) Math.rint(lines.ticksPerSecond() / mean));
        speeds.add((int) Math.rint(2 * lines.ticksPerSecond() / mean));
        found++;
      }
    }
    speeds.removeIf(baud -> baud < USUAL.get(0) || 2.0 * baud > lines.ticksPerSecond());
    return speeds;
  }

  private List<Frame> read(int baud) {
    List<Frame> frames = new ArrayList<>();
    FrameReceiver receiver =
        new FrameReceiver(lines, Kind.TX, () -> baud, frames::add, new Oddity(""));
    for (int i = 0; i < ticks.size(); i++) {
      receiver.sampleBefore(ticks.get(i));
      receiver.level(ticks.get(i), startsHigh == (i % 2 == 0));
    }
    receiver.finish(CaptureFormat.OPEN_END);
    return frames;
  }

  /** A point for each edge that the frames explain, and one off for each that they contradict. */
  private static double score(List<Frame> frames) {
    return frames.stream()
        .mapToDouble(
            frame ->
                (frame.framingError()
                        ? (frame.edges().fitting() - 1) / 2.0
                        : frame.edges().fitting())
                    - frame.edges().stray())
        .sum();
  }

  private static boolean isClean(Frame frame) {
    return !frame.framingError() && frame.edges().stray() == 0;
  }

  private int refine(int baud) {
    BitRate rate = new BitRate();
    read(baud).forEach(rate::add);
    int measured = (int) Math.rint(rate.baud().orElse(baud));
    return USUAL.stream()
        .filter(usual -> Uart.agree(measured, usual))
        .min(Comparator.comparingInt(usual -> Math.abs(usual - measured)))
        .orElse(Math.max(1, measured));
  }
}
