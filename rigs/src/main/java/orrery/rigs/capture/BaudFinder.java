package orrery.rigs.capture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.capture.CaptureEvent.Frame;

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
  private static final int MOST_WIDTHS = 12;
  private static final double NEARLY_AS_GOOD = 0.97;

  private final CaptureLines lines;
  private final FirstEdges edges;
  private final List<Long> ticks;

  /** Reads the first edges of one of the lines. */
  public BaudFinder(CaptureLines lines, int line) {
    this.lines = lines;
    edges = new FirstEdges(lines, line, Double.POSITIVE_INFINITY);
    ticks = edges.ticks;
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
   * The speed at which the capture starts. That is any of the model's at which the first bytes hold
   * a command that changes it, or the factory's if they are too few to tell.
   */
  public OptionalInt findFirst(Profile profile) {
    OptionalInt changed =
        profile.speeds().stream()
            .mapToInt(Speed::baud)
            .filter(baud -> changesSpeed(baud, profile.commands()))
            .findFirst();
    if (changed.isPresent()) {
      return changed;
    }
    OptionalInt found = find();
    List<Frame> atFactory = read(profile.baud());
    boolean tie =
        found.isPresent()
            && !atFactory.isEmpty()
            && atFactory.stream().allMatch(Frame::isClean)
            && score(atFactory) >= score(read(found.getAsInt()));
    return tie ? OptionalInt.of(profile.baud()) : found;
  }

  private boolean changesSpeed(int baud, CommandTable commands) {
    Decoder decoder = new Decoder(commands);
    return edges.read(baud, edges.endOfCutByte(baud, commands)).stream()
        .takeWhile(Frame::isClean)
        .flatMap(frame -> decoder.accept(frame.value()).stream())
        .anyMatch(token -> token instanceof Token.Call call && call.changes(Setting.SPEED));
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
    return edges.read(baud, 0);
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
