package orrery.rigs.capture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.capture.CaptureEvent.Frame;
import orrery.rigs.capture.CaptureEvent.Kind;

/** The first edges of a serial line, kept so that they can be read in several ways. */
final class FirstEdges {
  private static final int MOST_EDGES = 2000;
  // A byte that began before the capture has risen to its stop bit by then.
  private static final double LAST_RISE_BITS = 9.25;
  // What each sign of misframing weighs.
  private static final int DAMAGED = 100;
  private static final int ODD_VALUE = 10;
  private static final int OUT_OF_STEP = 1;

  /** When the capture begins, and then each edge. */
  final List<Long> ticks = new ArrayList<>();

  private final CaptureLines lines;
  private boolean startsHigh;

  /** Reads one of the lines, for at most so many ticks. */
  FirstEdges(CaptureLines lines, int line, double span) {
    this.lines = lines;
    lines.scan(
        (tick, levels) -> {
          boolean high = (levels >> line & 1) == 1;
          startsHigh = ticks.isEmpty() ? high : startsHigh;
          if (high == isHigh(ticks.size())) {
            ticks.add(tick);
          }
          return ticks.size() < MOST_EDGES && tick - ticks.get(0) < span;
        });
  }

  private boolean isHigh(int edge) {
    return startsHigh == (edge % 2 == 0);
  }

  /** The frames that a receiver gets if it is switched on at an edge. */
  List<Frame> read(int baud, int from) {
    List<Frame> frames = new ArrayList<>();
    FrameReceiver receiver =
        new FrameReceiver(lines, Kind.TX, () -> baud, frames::add, new Oddity(""));
    for (int i = from; i < ticks.size(); i++) {
      receiver.sampleBefore(ticks.get(i));
      receiver.level(ticks.get(i), isHigh(i));
    }
    receiver.finish(CaptureFormat.OPEN_END);
    return frames;
  }

  /**
   * The edge that ends the byte in which the capture begins, or 0 if it begins between bytes. A
   * misframed text need have no framing error, so each edge that could be it is tried.
   */
  int endOfCutByte(int baud, CommandTable commands) {
    double reach = LAST_RISE_BITS * lines.ticksPerSecond() / baud;
    List<Integer> rises =
        IntStream.range(0, ticks.size())
            .takeWhile(i -> ticks.get(i) - ticks.get(0) <= reach)
            .filter(this::isHigh)
            .boxed()
            .toList();
    // A reading that is damaged from its start explains nothing: that line is noisy.
    return rises.stream()
        .filter(from -> from == 0 || read(baud, from).stream().limit(1).allMatch(Frame::isClean))
        .min(Comparator.comparingInt(from -> misframing(read(baud, from), baud, commands)))
        .orElse(0);
  }

  /** A misframed byte takes in idle line or a stop bit, so it is seldom ASCII or in step. */
  private static int misframing(List<Frame> frames, int baud, CommandTable commands) {
    long frameNanos = Uart.wireNanos(1, baud);
    long halfBit = frameNanos / 20;
    long[] steps =
        IntStream.range(1, frames.size())
            .mapToLong(i -> frames.get(i).from() - frames.get(i - 1).from())
            .toArray();
    long pace = LongStream.of(steps).sorted().skip(steps.length / 2).findFirst().orElse(0);
    IntPredicate inStep =
        i ->
            i < steps.length
                && (steps[i] < frameNanos + halfBit || Math.abs(steps[i] - pace) < halfBit);
    int signs = 0;
    for (int i = 0; i < frames.size(); i++) {
      Frame frame = frames.get(i);
      boolean slips = !inStep.test(i) && inStep.test(i + 1) && steps[i] < pace + frameNanos;
      signs += (frame.isClean() ? 0 : DAMAGED) + (slips ? OUT_OF_STEP : 0);
      // The last two bits of a digit or a space, and then an idle line, read as the prefix.
      if (frame.value() != Command.PREFIX) {
        signs += frame.value() < 0x80 ? 0 : ODD_VALUE;
      } else if (i < steps.length && commands.withOpcode(frames.get(i + 1).value()).isPresent()) {
        signs -= inStep.test(i) ? ODD_VALUE : 0;
      } else {
        signs += inStep.test(i) ? 0 : ODD_VALUE;
      }
    }
    return signs;
  }
}
