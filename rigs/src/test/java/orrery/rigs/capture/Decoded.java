package orrery.rigs.capture;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import orrery.rigs.capture.CaptureEvent.Kind;

/** What Orrery's decoders make of a file. */
record Decoded(List<CaptureEvent> events, List<String> notes) {
  static Decoded bus(Path file) {
    return bus(file, I2cDecoder.Mode.LIKE_SIGROK, "scl", "sda");
  }

  static Decoded bus(Path file, I2cDecoder.Mode mode, String scl, String sda) {
    List<CaptureEvent> events = new ArrayList<>();
    CaptureLines lines = CaptureFile.open(file).lines(List.of(scl, sda));
    return new Decoded(events, I2cDecoder.decode(lines, mode, events::add));
  }

  static Decoded serial(Path file, int baud, String... channels) {
    List<CaptureEvent> events = new ArrayList<>();
    CaptureLines lines = CaptureFile.open(file).lines(List.of(channels));
    List<Kind> directions = List.of(Kind.TX, Kind.RX).subList(0, channels.length);
    return new Decoded(events, SerialDecoder.decode(lines, directions, () -> baud, events::add));
  }

  static OptionalInt baud(Path file, String channel) {
    return new BaudFinder(CaptureFile.open(file).lines(List.of(channel)), 0).find();
  }

  List<String> rows() {
    return events.stream().map(EventText::csv).toList();
  }

  String words() {
    return events.stream().map(EventText::label).collect(Collectors.joining(", "));
  }
}
