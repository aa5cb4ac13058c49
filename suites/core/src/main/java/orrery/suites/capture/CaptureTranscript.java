package orrery.suites.capture;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Traffic;
import orrery.rigs.capture.CaptureEvent;

/** The start of a capture's traffic, as a run keeps it. */
final class CaptureTranscript {
  private static final int MOST_BYTES = 20_000;
  private static final int LONGEST_ENTRY = 32;

  private final List<Traffic> entries = new ArrayList<>();
  private final ByteArrayOutputStream values = new ByteArrayOutputStream();
  private final List<Long> times = new ArrayList<>();
  private final List<Token> tokens = new ArrayList<>();
  private Traffic.Kind kind = Traffic.Kind.SENT;
  private int baud;
  private long origin;
  private long lastEnd;
  private long count;

  /** Adds a byte, at a speed or at 0 on I²C, and the token that it completes. */
  void add(Traffic.Kind way, CaptureEvent event, int value, int speed, List<Token> completed) {
    if (++count > MOST_BYTES) {
      return;
    }
    boolean paused = speed > 0 && event.from() - lastEnd > Uart.wireNanos(1, speed) / 20;
    if (way != kind || speed != baud || paused || times.size() == LONGEST_ENTRY) {
      endEntry();
    }
    origin = Math.min(origin, event.from());
    kind = way;
    baud = speed;
    lastEnd = event.to();
    values.write(value);
    // A run times what it sends on a serial line by its start, and all else by its end.
    times.add(isBurst() ? event.from() : event.to());
    tokens.addAll(completed);
  }

  void event(long nanos, String what) {
    if (++count <= MOST_BYTES) {
      endEntry();
      origin = Math.min(origin, nanos);
      entries.add(new Traffic(micros(nanos), Traffic.Kind.EVENT, "", what, List.of(), 0));
    }
  }

  void endEntry() {
    if (!times.isEmpty()) {
      long first = times.get(0);
      List<Long> offsets =
          isBurst() ? List.of() : times.stream().map(each -> (each - first) / 1000).toList();
      String bytes = Bytes.copyOf(values.toByteArray()).toString();
      entries.add(new Traffic(micros(first), kind, bytes, Token.say(tokens), offsets, baud));
      values.reset();
      times.clear();
      tokens.clear();
    }
  }

  private boolean isBurst() {
    return baud > 0 && kind == Traffic.Kind.SENT;
  }

  /** A capture's times can be negative before its trigger, and a transcript's cannot. */
  private long micros(long nanos) {
    return Math.max(0, nanos - origin) / 1000;
  }

  List<Traffic> entries() {
    endEntry();
    if (count > MOST_BYTES) {
      String rest = (count - MOST_BYTES) + " more bytes and events were judged, but are not kept";
      entries.add(new Traffic(micros(lastEnd), Traffic.Kind.EVENT, "", rest, List.of(), 0));
    }
    return entries.stream().sorted(Comparator.comparingLong(Traffic::atUs)).toList();
  }
}
