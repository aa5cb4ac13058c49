package orrery.suites.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.emulator.I2cBus;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.served.HostMistakes;

/**
 * Plays a host's bytes into the emulator. Each byte waits until the emulator is ready for it, since
 * the emulator's own times are assumptions and must cost the host nothing.
 */
final class Replay {
  private static final long PAUSE = 1_000_000;

  final Emulator unit;
  final CaptureTranscript transcript = new CaptureTranscript();
  final CaptureCase mistakes;
  final ReplyComparison replies;

  private final Profile profile;
  private final Sense sense;
  private final @Nullable I2cBus bus;
  private final HostMistakes usual;
  private final CaptureCase commands;
  private final CaptureCase screen;
  private final List<Token> latest = new ArrayList<>();
  private final Map<String, Long> calls = new TreeMap<>();
  private final CRC32 digest = new CRC32();
  private @Nullable CaptureEvent current;
  private boolean muted;
  private long bytes;
  private int memoryWrites;

  /** The unit starts as the given profile has it, at the speed or the address of the capture. */
  Replay(CaptureCases cases, Profile asFound, boolean onBus) {
    profile = cases.profile;
    sense = onBus ? Sense.ACK : Sense.REPLY;
    commands = cases.open("commands");
    mistakes = cases.open("host-mistakes");
    screen = cases.open("screen");
    replies = new ReplyComparison(cases, onBus, this::abandonUpload);
    usual = new HostMistakes(profile, this::mistake);
    unit = Emulator.builder(asFound).listener(this::see).build();
    bus = onBus ? new I2cBus(List.of(unit)) : null;
  }

  /** Plays a byte that the module took, at a speed or at 0 on I²C. */
  void play(CaptureEvent event, int value, int baud) {
    if (current != null) {
      pass(event.to() - current.to());
    }
    current = event;
    bytes++;
    digest.update(value);
    latest.clear();
    int speed = unit.baud();
    if (bus == null) {
      unit.cable().hostBaud(unit.baud() > 0 ? unit.baud() : baud);
      unit.cable().write(Bytes.of(value));
    } else {
      long at = unit.now() + profile.time(AssumedTime.MIN_TRANSACTION_GAP).toNanos();
      bus.start(unit.address().eightBit(), at, at);
      bus.write(value, at, at);
      bus.stop();
    }
    unit.settle();
    unit.cable().take();
    transcript.add(Traffic.Kind.SENT, event, value, baud, latest);
    if (unit.baud() != speed) {
      unit.advanceTo(unit.now() + profile.time(AssumedTime.BAUD_RECOVERY).toNanos() + PAUSE);
    }
  }

  private void pass(long nanos) {
    unit.advanceTo(unit.now() + Math.max(0, nanos));
    if (unit.pending().isPresent() && nanos > 100 * PAUSE) {
      usual.watch(unit);
    }
  }

  /** Ends the emulator's upload as a host would: with a data byte whose echo it then declines. */
  private void abandonUpload() {
    muted = true;
    unit.cable().write(Bytes.of(0, Decoder.DECLINE));
    unit.settle();
    unit.cable().take();
    muted = false;
  }

  private void see(EmulatorEvent event) {
    if (muted) {
      return;
    }
    if (event instanceof EmulatorEvent.Decoded decoded) {
      latest.add(decoded.token());
      replies.heard(decoded.token(), Objects.requireNonNull(current));
      if (decoded.token() instanceof Token.Call call) {
        calls.merge(call.command().name(), 1L, Long::sum);
        memoryWrites += call.command().stores() > 0 ? 1 : 0;
      }
    }
    if (event instanceof EmulatorEvent.Replied reply) {
      replies.expect(reply, Objects.requireNonNull(current));
    }
    // Where a reply goes on a bus is judged by the read that should have fetched it.
    if (bus == null || !(event instanceof EmulatorEvent.Replied)) {
      usual.see(event);
    }
  }

  private void mistake(String cause) {
    mistakes.add(mistake(Verdict.FAIL, cause), Objects.requireNonNull(current));
  }

  Check mistake(Verdict verdict, String cause) {
    return Check.of(sense, verdict, "look for the usual mistakes of hosts", "none", cause);
  }

  boolean heardAnything() {
    return bytes > 0;
  }

  int memoryWrites() {
    return memoryWrites;
  }

  /** Ends the capture at a moment, and adds what only the whole of it shows. */
  void finish(long end, String ifNothing) {
    commands.transcript(transcript.entries());
    String step = "decode what the host sent";
    if (current == null) {
      commands.add(Check.unobserved(sense, step, "", ifNothing));
      return;
    }
    pass(end - current.to());
    replies.finish(end);
    String sent =
        "%s, CRC-32 %08X".formatted(ReportWording.count(bytes, "byte"), digest.getValue());
    commands.add(Check.of(sense, Verdict.RECORDED, step, "", sent));
    String used =
        calls.entrySet().stream()
            .map(each -> each.getKey() + " × " + each.getValue())
            .collect(Collectors.joining(", "));
    commands.add(
        Check.of(
            sense, Verdict.RECORDED, "count the commands", "", calls.isEmpty() ? "none" : used));
    if (mistakes.isEmpty()) {
      mistakes.add(mistake(Verdict.PASS, "none"));
    }
    String why = "an analyser cannot see the screen; this is what the emulator makes of the bytes";
    screen.add(
        Check.unobserved(
                Sense.SCREEN, "look at the final screen", ReportWording.screen(unit.screen()), why)
            .showing(new Check.Pictures(unit.screen(), null, "")));
  }
}
