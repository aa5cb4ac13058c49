package orrery.rigs.capture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.protocol.CommandTable;
import orrery.rigs.capture.CaptureEvent.Frame;
import orrery.rigs.capture.CaptureEvent.Kind;

/** Decodes one or both directions of a serial line, 8N1. */
public final class SerialDecoder {
  // How far the first bytes are read to see where they begin.
  private static final int LOOK_AHEAD_BITS = 4000;

  private final CaptureLines lines;
  private final Consumer<? super Frame> frames;
  private final Oddity falseStarts = new Oddity("A pulse too short for a start bit was ignored");
  private final Oddity errors = new Oddity("A byte had a framing error, with its stop bit low");
  private final FrameReceiver[] receivers;
  private final long[] fromNanos;
  // Each line's frame whose stop bit was low, for as long as the line stays low.
  private final @Nullable Frame[] held;
  private boolean holds;

  private SerialDecoder(
      CaptureLines lines,
      List<Kind> directions,
      IntSupplier speed,
      Consumer<? super Frame> frames) {
    this.lines = lines;
    this.frames = frames;
    receivers = new FrameReceiver[directions.size()];
    Arrays.setAll(
        receivers,
        i ->
            new FrameReceiver(
                lines, directions.get(i), speed, frame -> take(i, frame), falseStarts));
    held = new Frame[receivers.length];
    fromNanos = new long[receivers.length];
    Arrays.fill(fromNanos, Long.MIN_VALUE);
  }

  /**
   * Decodes the whole capture as sigrok does, and gives a sentence on each kind of oddity in it.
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
    SerialDecoder decoder = new SerialDecoder(lines, directions, speed, frames);
    Arrays.fill(decoder.fromNanos, fromNanos);
    return decoder.run();
  }

  /**
   * As {@link #decode}, but without what no side sent as a byte: the rest of one in which the
   * capture begins, and a last low that a line never leaves, as when its sender is switched off.
   */
  public static List<String> decodeWholeBytes(
      CaptureLines lines,
      List<Kind> directions,
      CommandTable commands,
      IntSupplier speed,
      Consumer<? super Frame> frames) {
    SerialDecoder decoder = new SerialDecoder(lines, directions, speed, frames);
    decoder.holds = true;
    List<String> notes = new ArrayList<>();
    int baud = speed.getAsInt();
    for (int i = 0; i < directions.size(); i++) {
      FirstEdges edges = new FirstEdges(lines, i, LOOK_AHEAD_BITS * lines.ticksPerSecond() / baud);
      int end = edges.endOfCutByte(baud, commands);
      if (end > 0) {
        decoder.fromNanos[i] = lines.nanos(edges.ticks.get(end));
        notes.add(
            "The capture begins inside a byte on " + lines.names().get(i) + ", which is left out.");
      }
    }
    notes.addAll(decoder.run());
    for (int i = 0; i < directions.size(); i++) {
      Frame last = decoder.held[i];
      if (last != null) {
        notes.add(
            "%s fell at about %s µs and stayed low, as it does when the power goes."
                .formatted(lines.names().get(i), EventText.micros(last.from())));
      }
    }
    return notes;
  }

  private List<String> run() {
    long end = lines.scan(this::change);
    int first = earliest();
    for (int i = 0; i < receivers.length; i++) {
      receivers[first ^ i].finish(end);
    }
    return Oddity.notes(errors, falseStarts);
  }

  private boolean change(long tick, int levels) {
    int first = earliest();
    for (int i = 0; i < receivers.length; i++) {
      receivers[first ^ i].sampleBefore(tick);
    }
    for (int i = 0; i < receivers.length; i++) {
      boolean early = fromNanos[i] != Long.MIN_VALUE && lines.nanos(tick) < fromNanos[i];
      boolean high = early || (levels >> i & 1) == 1;
      Frame waiting = held[i];
      if (high && waiting != null) {
        held[i] = null;
        pass(waiting);
      }
      receivers[i].level(tick, high);
    }
    return true;
  }

  private void take(int line, Frame frame) {
    if (holds && frame.framingError()) {
      held[line] = frame;
    } else {
      pass(frame);
    }
  }

  private void pass(Frame frame) {
    if (frame.framingError()) {
      errors.at(frame.start());
    }
    frames.accept(frame);
  }

  /** The receiver whose frame began first goes first, so that frames come out in order. */
  private int earliest() {
    return receivers.length > 1 && receivers[1].busySince() < receivers[0].busySince() ? 1 : 0;
  }
}
