package orrery.rigs.capture;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import orrery.rigs.capture.CaptureEvent.Answer;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Condition;
import orrery.rigs.capture.CaptureEvent.Kind;

/** Decodes SCL and SDA, in that order. Whatever comes before the first START is passed over. */
public final class I2cDecoder {
  /** What a START or a STOP does inside an address byte, or just before an acknowledgement. */
  public enum Mode {
    /** Nothing, so that the events are those that sigrok shows. */
    LIKE_SIGROK,
    /** It ends the byte, as it does for a device on the bus. */
    STRICT
  }

  private static final int SCL = 1;
  private static final int SDA = 2;
  private static final long NEVER = Long.MIN_VALUE;

  // A spike is shorter than a quarter of any pulse of the clock. Until a transaction has shown its
  // own clock, it must also be shorter than a pulse at 1 MHz, since that clock may be faster.
  private static final int SPIKE_RATIO = 4;
  private static final int PULSES_TO_LEARN = 3;
  private static final double LONGEST_SPIKE_NANOS = 1000;
  private static final double LONGEST_EARLY_SPIKE_NANOS = 250;

  private final CaptureLines lines;
  private final Mode mode;
  private final Consumer<CaptureEvent> events;
  private final Oddity spikes = new Oddity("A glitch was ignored");
  private final Oddity cutShort = new Oddity("A START or STOP cut a byte short");
  private final Oddity overlooked =
      new Oddity(
          "A START or STOP inside an address or before an ACK was passed over, as sigrok does"
              + " (--strict obeys it)");
  private final long[] rises = new long[9];
  private int levels = -1;
  private boolean busy;
  private Kind kind = Kind.ADDRESS;
  private int clocks;
  private int bits;
  private long lastEnd = NEVER;
  private long gap;
  private long clockEdge;
  private int pulses;
  private long shortestPulse;
  private long longestSpike;

  private I2cDecoder(CaptureLines lines, Mode mode, Consumer<CaptureEvent> events) {
    this.lines = lines;
    this.mode = mode;
    this.events = events;
  }

  /** Decodes the whole capture, and gives a sentence on each kind of oddity in it. */
  public static List<String> decode(CaptureLines lines, Mode mode, Consumer<CaptureEvent> events) {
    return decode(lines, mode, events, () -> true);
  }

  /** Decodes for as long as more is wanted. */
  public static List<String> decode(
      CaptureLines lines, Mode mode, Consumer<CaptureEvent> events, BooleanSupplier wanted) {
    I2cDecoder decoder = new I2cDecoder(lines, mode, events);
    SpikeFilter filter = new SpikeFilter(decoder.new Filtered());
    lines.scan((tick, levels) -> filter.accept(tick, levels) && wanted.getAsBoolean());
    filter.finish();
    if (decoder.clocks >= 8) {
      decoder.endWord(decoder.rises[decoder.clocks - 1]);
    }
    return Oddity.notes(decoder.spikes, decoder.cutShort, decoder.overlooked);
  }

  private void change(long tick, int now) {
    int changed = levels < 0 ? 0 : levels ^ now;
    levels = now;
    boolean clockHigh = (now & SCL) != 0;
    boolean dataHigh = (now & SDA) != 0;
    // At a low sample rate SDA can change in the same sample as the clock, and is then data.
    if (busy && (changed & SCL) != 0) {
      learnPulse(tick);
      if (clockHigh) {
        rises[clocks++] = tick;
        bits = bits << 1 | (dataHigh ? 1 : 0);
      } else if (clocks == 9) {
        endWord(tick);
      }
    } else if (clockHigh && (changed & SDA) != 0 && (busy || !dataHigh)) {
      condition(tick, dataHigh ? Kind.STOP : Kind.START);
    }
  }

  private void condition(long tick, Kind which) {
    boolean inAddress = busy && kind == Kind.ADDRESS && clocks < 9;
    if (mode == Mode.LIKE_SIGROK && (inAddress || clocks == 8)) {
      overlooked.at(lines.nanos(tick));
      return;
    }
    // The first clock of what looks like a new byte is only the set-up of this condition.
    if (clocks > 1 && clocks < 9) {
      cutShort.at(lines.nanos(tick));
    }
    if (clocks >= 8) {
      endWord(tick);
    }
    events.accept(new Condition(which, lines.nanos(tick)));
    busy = which == Kind.START;
    gap = sinceLastEnd(tick);
    lastEnd = busy ? lastEnd : tick;
    kind = Kind.ADDRESS;
    clocks = 0;
    pulses = -1;
    longestSpike = Math.min(longestSpike, longestEarlySpike());
  }

  private long longestEarlySpike() {
    return (long) (LONGEST_EARLY_SPIKE_NANOS / lines.tickNanos());
  }

  private long sinceLastEnd(long tick) {
    return lastEnd == NEVER ? -1 : lines.nanos(tick) - lines.nanos(lastEnd);
  }

  private void endWord(long tick) {
    int value = (clocks == 9 ? bits >> 1 : bits) & 0xFF;
    Answer answer = clocks < 9 ? Answer.NONE : (bits & 1) == 0 ? Answer.ACK : Answer.NAK;
    boolean address = kind == Kind.ADDRESS;
    // sigrok ends an address before its read bit, and gives a data byte's last bit the width of
    // the one before it.
    long end = address ? rises[7] : 2 * rises[7] - rises[6];
    double period = period();
    long longest = 0;
    for (int i = 1; i < clocks; i++) {
      longest = Math.max(longest, rises[i] - rises[i - 1]);
    }
    events.accept(
        new BusWord(
            kind,
            lines.nanos(rises[0]),
            lines.nanos(end),
            lines.nanos(tick),
            value,
            answer,
            address ? gap : sinceLastEnd(rises[0]),
            period * lines.tickNanos(),
            Math.round((longest - period) * lines.tickNanos())));
    if (address) {
      kind = (value & 1) == 1 ? Kind.READ : Kind.WRITE;
    }
    lastEnd = tick;
    clocks = 0;
  }

  /** The mean time between the data clocks, without any that is far above the shortest. */
  private double period() {
    long shortest = Long.MAX_VALUE;
    for (int i = 1; i < 8; i++) {
      shortest = Math.min(shortest, rises[i] - rises[i - 1]);
    }
    double sum = 0;
    int count = 0;
    for (int i = 1; i < 8; i++) {
      long each = rises[i] - rises[i - 1];
      if (each <= shortest + shortest / 2 + 1) {
        sum += (double) each;
        count++;
      }
    }
    return sum / count;
  }

  private void learnPulse(long tick) {
    pulses++;
    shortestPulse = pulses <= 1 ? tick - clockEdge : Math.min(shortestPulse, tick - clockEdge);
    clockEdge = tick;
    if (pulses >= PULSES_TO_LEARN) {
      longestSpike =
          Math.min(
              (shortestPulse - 1) / SPIKE_RATIO, (long) (LONGEST_SPIKE_NANOS / lines.tickNanos()));
    }
  }

  private final class Filtered implements SpikeFilter.Receiver {
    @Override
    public void levels(long tick, int now) {
      change(tick, now);
    }

    @Override
    public long longestSpike() {
      return longestSpike;
    }

    /** SDA high in the first clock after a byte is the free bus between a STOP and a START. */
    @Override
    public boolean counts(int line, long ticks, int now) {
      // The filter may still hold the rise of that clock.
      boolean firstClock = clocks == ((levels & SCL) == 0 ? 0 : 1);
      return 1 << line == SDA && now == SCL && firstClock && ticks > longestEarlySpike();
    }

    @Override
    public void dropped(long tick, int line, int now) {
      // SDA often twitches while the clock is low, as one side hands it to the other.
      if (1 << line == SCL || (now & SCL) != 0) {
        spikes.at(lines.nanos(tick));
      }
    }
  }
}
