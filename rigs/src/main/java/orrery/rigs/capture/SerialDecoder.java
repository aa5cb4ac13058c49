package orrery.rigs.capture;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import orrery.rigs.capture.CaptureEvent.Frame;
import orrery.rigs.capture.CaptureEvent.Kind;

/** Decodes one or both directions of a serial line, 8N1. */
public final class SerialDecoder {
  private SerialDecoder() {}

  /**
   * Decodes the whole capture, and gives a sentence on each kind of oddity in it.
   *
   * @param directions {@code TX} or {@code RX} for each of the lines
   * @param speed asked at each start bit, so that a change of speed can be followed
   */
  public static List<String> decode(
      CaptureLines lines,
      List<Kind> directions,
      IntSupplier speed,
      Consumer<? super Frame> frames) {
    return decode(lines, directions, speed, Long.MIN_VALUE, frames);
  }

  /** Decodes the frames that start at a moment or later. */
  static List<String> decode(
      CaptureLines lines,
      List<Kind> directions,
      IntSupplier speed,
      long fromNanos,
      Consumer<? super Frame> frames) {
    Oddity falseStarts = new Oddity("A pulse too short for a start bit was ignored");
    Oddity errors = new Oddity("A byte had a framing error, with its stop bit low");
    Consumer<Frame> counted =
        frame -> {
          if (frame.framingError()) {
            errors.at(frame.start());
          }
          frames.accept(frame);
        };
    FrameReceiver[] receivers =
        directions.stream()
            .map(kind -> new FrameReceiver(lines, kind, speed, counted, falseStarts))
            .toArray(FrameReceiver[]::new);
    long end =
        lines.scan(
            (tick, levels) -> {
              int first = earliest(receivers);
              for (int i = 0; i < receivers.length; i++) {
                receivers[first ^ i].sampleBefore(tick);
              }
              boolean early = fromNanos != Long.MIN_VALUE && lines.nanos(tick) < fromNanos;
              for (int i = 0; i < receivers.length; i++) {
                receivers[i].level(tick, early || (levels >> i & 1) == 1);
              }
              return true;
            });
    int first = earliest(receivers);
    for (int i = 0; i < receivers.length; i++) {
      receivers[first ^ i].finish(end);
    }
    return Oddity.notes(errors, falseStarts);
  }

  /** The receiver whose frame began first goes first, so that frames come out in order. */
  private static int earliest(FrameReceiver[] receivers) {
    return receivers.length > 1 && receivers[1].busySince() < receivers[0].busySince() ? 1 : 0;
  }
}
