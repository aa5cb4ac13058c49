package orrery.suites.capture;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Speed;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.BitRate;
import orrery.rigs.capture.CaptureEvent.Frame;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.suites.measure.common.MeasurementBuilder;

/** Judges the two directions of a serial line, and follows the host's changes of speed. */
final class SerialJudge {
  private static final String AT_SPEED = "talk at the module's speed";
  private static final double NEAR = 0.1;

  final Replay replay;

  private final CaptureCases cases;
  private final Profile profile;
  private final int firstBaud;
  private final CaptureCase framing;
  private final CaptureCase speeds;
  private final CaptureCase overrun;
  private final Emulator hurried;
  private final Map<Kind, Map<Integer, BitRate>> rates = new EnumMap<>(Kind.class);
  private @Nullable Frame first;
  private @Nullable Frame current;
  private int baud;
  private long lastLoss = Long.MIN_VALUE / 2;

  SerialJudge(CaptureCases cases, int baud, boolean bothWays) {
    this.cases = cases;
    this.profile = cases.profile;
    this.firstBaud = baud;
    this.baud = baud;
    Profile asFound = profile.with("baud: " + baud);
    replay = new Replay(cases, asFound, false);
    framing = cases.open("framing");
    speeds = cases.open("baud", "speed.tolerance");
    overrun = cases.open("overrun", "buffer.overrun");
    hurried = Emulator.builder(asFound).listener(this::loss).build();
    replay.replies.line(bothWays, silenceHint());
  }

  private String silenceHint() {
    if (firstBaud != profile.baud()) {
      return otherSpeed();
    }
    return profile.has(Trait.REPLIES_AT_TTL_ONLY)
        ? "The " + profile.name() + " replies only when it is wired at TTL levels."
        : "The module may have stored another speed, or have its replies routed to I²C.";
  }

  private String otherSpeed() {
    return "The host is at %s baud and the module leaves the factory at %s. Unless it has been set to %s, the speeds differ and it shows gibberish."
        .formatted(firstBaud, profile.baud(), firstBaud);
  }

  /** The speed that the module is at, by the commands so far. */
  int baud() {
    return baud;
  }

  void see(Frame frame) {
    if (frame.framingError()) {
      String who = frame.kind() == Kind.TX ? "host" : "module";
      String hint =
          "The " + who + " is not at " + frame.baud() + " baud, 8N1, or the line is noisy.";
      framing.add(frameCheck(false).withHint(hint), frame);
    }
    rates
        .computeIfAbsent(frame.kind(), kind -> new TreeMap<>())
        .computeIfAbsent(frame.baud(), each -> new BitRate())
        .add(frame);
    if (frame.kind() == Kind.RX) {
      replay.transcript.add(Traffic.Kind.RECEIVED, frame, frame.value(), frame.baud(), List.of());
      replay.replies.received(frame, frame.value());
      return;
    }
    hurry(frame);
    replay.play(frame, frame.value(), frame.baud());
    if (replay.unit.baud() > 0 && replay.unit.baud() != baud) {
      baud = replay.unit.baud();
      replay.transcript.event(frame.to(), "host at " + baud + " baud");
    }
  }

  /** Gives a second emulator the bytes at the host's own pace, to see whether it keeps up. */
  private void hurry(Frame frame) {
    first = first == null ? frame : first;
    hurried.advanceTo(frame.from() - first.from());
    current = frame;
    hurried.cable().hostBaud(frame.baud());
    hurried.cable().write(Bytes.of(frame.value()));
    hurried.cable().take();
  }

  private void loss(EmulatorEvent event) {
    if (event instanceof EmulatorEvent.Dropped dropped && current != null) {
      if (event.nanos() - lastLoss > 1_000_000_000L) {
        String when =
            dropped.loss() == EmulatorEvent.Loss.OVERRUN
                ? "its buffer is full"
                : "it is changing speed";
        overrun.add(
            Check.of(
                    Sense.REPLY,
                    Verdict.RECORDED,
                    "send no faster than the module works",
                    "",
                    "The emulator loses bytes.")
                .withHint(
                    "A module may lose bytes here, while "
                        + when
                        + ". The emulator's times are assumptions, so this is not judged."),
            current);
      }
      lastLoss = event.nanos();
    }
  }

  private static Check frameCheck(boolean holds) {
    return Check.judged(
        Sense.REPLY,
        holds,
        "end each byte with a stop bit",
        "a stop bit",
        holds ? "a stop bit" : "a framing error");
  }

  void finish(long end) {
    hurried.settle();
    if (!rates.isEmpty() && framing.isEmpty()) {
      framing.add(frameCheck(true));
    }
    if (first != null) {
      judgeFirstSpeed(first);
    }
    int meant = firstNominal();
    rates.forEach(
        (kind, each) ->
            each.forEach((read, rate) -> judgeRate(kind, read == firstBaud ? meant : read, rate)));
    replay.finish(end, "the host sent no byte on that channel");
  }

  /** The host's line does not show the module's speed. Only a reply that can be read does. */
  private void judgeFirstSpeed(Frame frame) {
    boolean confirmed =
        rates.getOrDefault(Kind.RX, Map.of()).values().stream().anyMatch(rate -> rate.frames() > 0);
    if (Uart.agree(firstBaud, profile.baud()) || confirmed) {
      return;
    }
    if (canRunAt(firstBaud)) {
      speeds.add(
          Check.unobserved(
              Sense.REPLY,
              AT_SPEED,
              profile.baud() + " baud",
              "no reply shows the module's speed"));
      replay.mistakes.add(replay.mistake(Verdict.RECORDED, otherSpeed()), frame);
    } else {
      String cause =
          "The host is at %s baud, which is not a speed of the %s, so the module shows gibberish."
              .formatted(firstBaud, profile.name());
      replay.mistakes.add(replay.mistake(Verdict.FAIL, cause), frame);
    }
  }

  private boolean canRunAt(int speed) {
    return profile.commands().has("set-baud-divisor")
        || profile.speeds().stream().anyMatch(each -> Uart.agree(speed, each.baud()));
  }

  private void judgeRate(Kind kind, int nominal, BitRate rate) {
    if (rate.baud().isEmpty()) {
      return;
    }
    double found = rate.baud().getAsDouble();
    double doubt = Math.min(0.5, rate.doubt(cases.lines.sampleNanos()));
    String who = kind == Kind.TX ? "host" : "module";
    speeds.add(
        new MeasurementBuilder("capture." + who + "-baud", "baud", "")
            .variant(nominal + " baud")
            .trials((int) Math.min(Integer.MAX_VALUE, rate.frames()))
            .note("From the edges inside the " + who + "'s bytes.")
            .value(found, found * (1 - doubt), found * (1 + doubt)));
    double off = Math.abs(found / nominal - 1);
    String step = "send at %s baud (the %s)".formatted(nominal, who);
    String within = "within 3%";
    if (off - doubt > Uart.TOLERANCE) {
      speeds.add(
          Check.judged(Sense.REPLY, false, step, within, "further off")
              .withHint("It runs at " + Math.round(found) + " baud."));
    } else if (off + doubt <= Uart.TOLERANCE) {
      speeds.add(Check.judged(Sense.REPLY, true, step, within, within));
    } else {
      speeds.add(Check.unobserved(Sense.REPLY, step, within, "the sample rate is too low to tell"));
    }
  }

  /**
   * The speed that was meant at the start. One that was found near one of the model's, but too far
   * off to pass for it, is a miss, unless the module is at it too and a divisor could have set it.
   */
  private int firstNominal() {
    int nearest =
        IntStream.concat(
                IntStream.of(profile.baud()), profile.speeds().stream().mapToInt(Speed::baud))
            .boxed()
            .filter(each -> Math.abs(firstBaud - each) < NEAR * each)
            .min(Comparator.comparingInt(each -> Math.abs(firstBaud - each)))
            .orElse(firstBaud);
    BitRate replies = rates.getOrDefault(Kind.RX, Map.of()).getOrDefault(firstBaud, new BitRate());
    int module = (int) Math.rint(replies.baud().orElse(0));
    boolean divided =
        profile.commands().has("set-baud-divisor")
            && Uart.agree(module, firstBaud)
            && !Uart.agree(module, nearest)
            && !Uart.agree(firstBaud, nearest);
    return divided ? firstBaud : nearest;
  }
}
