package orrery.rigs.capture;

import java.util.List;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.capture.CaptureEvent.Answer;
import orrery.rigs.capture.CaptureEvent.BusWord;
import orrery.rigs.capture.CaptureEvent.Frame;

/** Events as lines of text. A capture can hold millions, so no formatter is used. */
public final class EventText {
  public static final String CSV_HEADER = "start_us,end_us,kind,value,ack";

  private static final List<String> HEX =
      IntStream.range(0, 256).mapToObj(value -> "0x" + Bytes.of(value)).toList();
  private static final int TIME_WIDTH = 16;

  private EventText() {}

  public static String csv(CaptureEvent event) {
    return String.join(
        ",",
        micros(event.start()),
        micros(event.end()),
        event.kind().toString(),
        value(event),
        answer(event));
  }

  /** A line for people, which also shows text and framing errors. */
  public static String line(CaptureEvent event) {
    String time = micros(event.start());
    StringBuilder line = new StringBuilder(" ".repeat(Math.max(0, TIME_WIDTH - time.length())));
    line.append(time).append(" µs  ").append(label(event));
    if (event instanceof Frame frame) {
      line.append(frame.value() >= ' ' && frame.value() < 0x7F ? "  " + (char) frame.value() : "");
      line.append(frame.framingError() ? "  framing error" : "");
    }
    return line.toString();
  }

  /** Such as {@code write 0x41 nak}. */
  static String label(CaptureEvent event) {
    return (event.kind() + " " + value(event) + " " + answer(event)).strip();
  }

  /** Such as {@code 0x41}; empty for a START or a STOP. */
  public static String value(CaptureEvent event) {
    if (event instanceof BusWord word) {
      return HEX.get(word.value());
    }
    return event instanceof Frame frame ? HEX.get(frame.value()) : "";
  }

  private static String answer(CaptureEvent event) {
    if (event instanceof BusWord word && word.answer() != Answer.NONE) {
      return word.answer() == Answer.ACK ? "ack" : "nak";
    }
    return "";
  }

  /** A time in microseconds, to three decimals. */
  public static String micros(long nanos) {
    long size = Math.abs(nanos);
    return (nanos < 0 ? "-" : "")
        + size / 1000
        + "."
        + Long.toString(1000 + size % 1000).substring(1);
  }
}
