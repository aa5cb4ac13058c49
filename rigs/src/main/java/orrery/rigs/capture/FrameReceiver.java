package orrery.rigs.capture;

import java.util.function.Consumer;
import java.util.function.IntSupplier;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.capture.CaptureEvent.Edges;
import orrery.rigs.capture.CaptureEvent.Frame;
import orrery.rigs.capture.CaptureEvent.Kind;

/** A UART on one line, 8N1. It starts at a falling edge, and samples where sigrok's does. */
final class FrameReceiver {
  private static final int IDLE = -1;
  private static final int STOP_BIT = 9;
  // In bits: how far an edge may lie from its place, and how much further for each bit before it.
  private static final double FIT = 0.15;
  private static final double DRIFT = 0.035;

  private final CaptureLines lines;
  private final Kind kind;
  private final IntSupplier speed;
  private final Consumer<? super Frame> frames;
  private final Oddity falseStarts;
  private boolean started;
  private boolean high;
  private int bit = IDLE;
  private int baud;
  private double width;
  private long origin;
  private int value;
  private int fitting;
  private int stray;
  private int timedBits;
  private long timedTicks;
  private boolean timedByFall;

  /** The speed is asked for at each start bit. */
  FrameReceiver(
      CaptureLines lines,
      Kind kind,
      IntSupplier speed,
      Consumer<? super Frame> frames,
      Oddity falseStarts) {
    this.lines = lines;
    this.kind = kind;
    this.speed = speed;
    this.frames = frames;
    this.falseStarts = falseStarts;
  }

  /** When the frame that it is receiving began; never, if it is idle. */
  long busySince() {
    return bit == IDLE ? Long.MAX_VALUE : origin;
  }

  /** Takes the level from a tick on. Call {@link #sampleBefore} first. */
  void level(long tick, boolean now) {
    boolean edge = started && now != high;
    started = true;
    high = now;
    if (edge && bit != IDLE) {
      fit(tick - origin);
    } else if (edge && !now) {
      baud = speed.getAsInt();
      width = lines.ticksPerSecond() / baud;
      origin = tick;
      bit = 0;
      value = 0;
      fitting = 0;
      stray = 0;
      timedBits = 0;
      timedTicks = 0;
      timedByFall = false;
    }
  }

  void sampleBefore(long tick) {
    while (bit != IDLE && samplePoint(bit) < tick) {
      if (bit == 0 && high) {
        falseStarts.at(lines.nanos(origin));
        bit = IDLE;
      } else if (bit == STOP_BIT) {
        emit(!high);
      } else {
        value = value >> 1 | (high ? 0x80 : 0);
        bit++;
      }
    }
  }

  /** Ends the capture. A byte counts once its last data bit is in. */
  void finish(long end) {
    if (end != CaptureFormat.OPEN_END || high) {
      sampleBefore(end);
    }
    if (bit == STOP_BIT) {
      emit(false);
    }
  }

  private long samplePoint(int index) {
    // The allowance keeps a point that is exactly on a sample from being rounded past it.
    return origin + (long) Math.ceil((width - 1) / 2 + index * width - 1e-9);
  }

  private void fit(long ticks) {
    int bits = (int) Math.round(ticks / width);
    if (bits == 0 || Math.abs(ticks - bits * width) > (FIT + DRIFT * bits) * width + 0.5) {
      stray++;
      return;
    }
    fitting++;
    if (!high || !timedByFall) {
      timedBits = bits;
      timedTicks = ticks;
      timedByFall = !high;
    }
  }

  private void emit(boolean framingError) {
    bit = IDLE;
    frames.accept(
        new Frame(
            kind,
            lines.nanos(samplePoint(1) - (long) Math.floor(width / 2)),
            lines.nanos(samplePoint(8) + (long) Math.ceil(width / 2)),
            lines.nanos(origin),
            lines.nanos(origin) + Uart.wireNanos(1, baud),
            value,
            baud,
            framingError,
            new Edges(fitting, stray, timedBits, timedTicks * lines.tickNanos())));
  }
}
