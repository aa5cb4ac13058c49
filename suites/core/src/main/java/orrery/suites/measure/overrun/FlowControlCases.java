package orrery.suites.measure.overrun;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/** Checks the marks of flow control against a backlog whose depth is known from its timing. */
public final class FlowControlCases {
  public static final int ALMOST_FULL = 0xFE;
  static final int ALMOST_EMPTY = 0xFF;

  /** How many bytes are in the buffer at the "full" mark that the tests choose. */
  static final int DEPTH = 24;

  /** The "empty" mark that they choose: one byte short of the queries that end a burst. */
  static final int EMPTY = 15;

  /** A busy host can spoil a trial, so a unit fails only if so many in a row are wrong. */
  static final int TRIALS = 3;

  private static final int QUERIES = 8;
  private static final int LONGEST_BURST = 1200;
  private static final String TOO_SOON = "0xFF while the buffer holds more";

  // Bytes by which firmware may differ on what counts as "in the buffer", beside one command.
  private static final int SLACK = 3;

  /** What one burst brought back, and when it started. */
  private record Trial(long start, List<Arrival> heard) {
    long count(int value) {
      return heard.stream().filter(reply -> reply.value() == value).count();
    }

    /** What came from the first 0xFF after the last 0xFE on. */
    List<Arrival> fromRelease() {
      List<Integer> values = heard.stream().map(Arrival::value).toList();
      int from = values.lastIndexOf(ALMOST_FULL) + 1;
      int at = values.subList(from, values.size()).indexOf(ALMOST_EMPTY);
      return at < 0 ? List.of() : heard.subList(from + at, heard.size());
    }
  }

  private final TimedSerial cable;
  private final LoadTiming pace;
  private final int size;

  private FlowControlCases(TimedSerial cable, LoadTiming pace) {
    this.cable = cable;
    this.pace = pace;
    size = cable.bench.profile().statedBuffer();
  }

  public static List<Case> cases(Profile profile) {
    if (!profile.commands().has("flow-control-on")) {
      return List.of();
    }
    return List.of(
        backedUp(
            profile,
            "overrun/flow-marks",
            List.of("flow.almost-full", "flow.almost-empty", "flow.off"),
            (cable, pace) -> new FlowControlCases(cable, pace).checkMarks()),
        backedUp(
            profile,
            "overrun/flow-transfer",
            List.of("flow.transfer"),
            FlowControlledTransfer::check));
  }

  private static Case backedUp(
      Profile profile, String id, List<String> clauses, BiConsumer<TimedSerial, LoadTiming> steps) {
    return Procedure.onCable(
        id,
        clauses,
        Load.all(profile).plus(profile.commands().bytes("flow-control-on", 0, 0)),
        cable -> {
          Optional<LoadSurvey> survey = LoadSurvey.of(cable);
          Optional<LoadTiming> pace = survey.flatMap(s -> s.handiest(load -> load.replies() == 0));
          if (pace.isPresent()) {
            steps.accept(cable, pace.get());
            turnOff(cable);
          } else if (survey.isPresent()) {
            cable.judge(false, "send a short burst", "every reply", "it loses some of them");
          }
        });
  }

  /** Sets the marks, the "full" one by the bytes in use. */
  static void turnOn(TimedSerial cable, int used, int empty) {
    int size = cable.bench.profile().statedBuffer();
    int free = Math.max(0, size - used);
    // A mark may equal a harmful opcode, so it is sent only to a unit that has nothing waiting.
    turnOff(cable);
    // A query ahead of the command shows when the unit has read it, and cannot reach the new mark.
    int opcode = cable.commands.named("flow-control-on").orElseThrow().opcode();
    cable.link.write(SafeBytes.PROBE.plus(Bytes.of(Command.PREFIX, opcode, free, empty)));
    cable.next(TimedSerial.AMPLE);
    cable.pause(20 * TimedSerial.MILLI + cable.link.delays().longest().toNanos());
    cable.discard();
  }

  private static void turnOff(TimedSerial cable) {
    cable.link.write(cable.commands.bytes("flow-control-off"));
    cable.close(0, 0, Integer.MAX_VALUE);
  }

  private void checkMarks() {
    turnOn(cable, 2, 0);
    String step = "send one byte, short of the full mark";
    cable.judge(
        cable.holdsWithin(TRIALS, step, this::isSilentAfterOneByte),
        step,
        "silence",
        "0xFE, as from a buffer smaller than " + size + " bytes");
    int length = 32 / pace.load.size() * pace.load.size();
    while (length < LONGEST_BURST && pace.backsUp() && !reaches(length)) {
      length += 4 * pace.load.size();
    }
    // The burst itself times the load better than the survey did.
    boolean deep = pace.backsUp() && length < LONGEST_BURST && retime(length);
    if (deep ? checkDeepMarks(length) : checkShallowMarks()) {
      turnOff(cable);
      Trial off = burst(deep ? length : 2 * pace.load.size());
      cable.judge(
          off.count(ALMOST_FULL) + off.count(ALMOST_EMPTY) == 0,
          "turn flow control off and send the same again",
          "neither 0xFE nor 0xFF",
          "flow control goes on");
    }
  }

  private boolean reaches(int length) {
    return pace.likeliest().peak(length + 2 * QUERIES) >= 2 * DEPTH;
  }

  private boolean retime(int length) {
    turnOff(cable);
    pace.survives(length);
    pace.survives(length);
    return pace.quickest().peak(length + 2 * QUERIES) >= DEPTH + pace.load.size() + SLACK;
  }

  private boolean isSilentAfterOneByte() {
    cable.link.write(Load.TEXT.bytes());
    return cable.link.read(2, cable.after(60 * TimedSerial.MILLI + pace.delay.longest())).isEmpty();
  }

  private boolean checkDeepMarks(int length) {
    turnOn(cable, DEPTH, EMPTY);
    List<Trial> trials = new ArrayList<>();
    cable.holdsWithin(
        TRIALS,
        "fill the buffer and let it drain",
        () -> {
          Trial trial = burst(length);
          trials.add(trial);
          String wrong = (wrongWarnings(trial, length) + " " + wrongRelease(trial, length)).strip();
          cable.bench.note("trial " + trials.size() + ": " + (wrong.isEmpty() ? "right" : wrong));
          return wrong.isEmpty();
        });
    String full = wrongWarnings(trials.get(trials.size() - 1), length);
    String empty = wrongRelease(trials.get(trials.size() - 1), length);
    cable.judge(
        full.isEmpty(),
        "fill the buffer past the full mark",
        "0xFE for each byte from the mark on",
        full);
    String where =
        isOneByteHidden()
            ? "0xFF near the empty mark, as nearly as the adapter's delay lets that be seen"
            : "0xFF at the empty mark";
    cable.judge(empty.isEmpty(), "let it drain", where, empty);
    return true;
  }

  private String wrongWarnings(Trial trial, int loadLength) {
    int length = loadLength + 2 * (QUERIES + 1);
    int slack = pace.load.size() + SLACK;
    long warnings = trial.count(ALMOST_FULL);
    if (warnings < Math.max(1, pace.quickest().arrivalsAt(DEPTH + slack, length))) {
      return warnings == 0 ? "no 0xFE" : "too few: it starts late, or skips bytes";
    }
    return warnings > pace.slowest().arrivalsAt(DEPTH - slack, length)
        ? "too many: it starts early"
        : "";
  }

  private String wrongRelease(Trial trial, int length) {
    List<Arrival> rest = trial.fromRelease();
    if (rest.isEmpty()) {
      return "no 0xFF";
    }
    // The order of the replies does not depend on when an adapter hands them over.
    Backlog backlog = pace.quickest();
    long behind = new Trial(0, rest).count(cable.type);
    if (behind > QUERIES && backlog.each() > pace.delay.trip()) {
      return TOO_SOON;
    }
    // While the last command of the load runs, the buffer still holds every query. Delay could
    // fake either sign of a release during that time, but hardly both.
    double half = backlog.each() / 2;
    long releasedAt = rest.get(0).nanos();
    if (releasedAt - trial.start() < backlog.takesUp(length) + half + backlog.wire()
        && rest.get(rest.size() > 1 ? 1 : 0).nanos() - releasedAt
            > pace.delay.longest() + half - 2 * backlog.wire()) {
      return TOO_SOON;
    }

    return 2 * behind < EMPTY - 2 * SLACK ? "0xFF only when the buffer holds less" : "";
  }

  /** Whether replies come too unevenly to show during which command the buffer was released. */
  private boolean isOneByteHidden() {
    return pace.delay.longest() - pace.delay.trip() > pace.quickest().each() / 2;
  }

  /** For a unit that keeps up with the wire: marks that a few bytes reach, or a single one. */
  private boolean checkShallowMarks() {
    String step = "reach a full mark set at the first bytes of the buffer";
    for (int used : new int[] {3, 1, 0}) {
      turnOn(cable, used, used / 2);
      Trial trial = burst(2 * pace.load.size());
      if (trial.count(ALMOST_FULL) > 0) {
        cable.judge(true, step, "0xFE", "");
        cable.judge(!trial.fromRelease().isEmpty(), "let it drain", "0xFF", "no 0xFF");
        return true;
      }
    }
    // However fast a unit is, the last of those marks is reached with nothing in its buffer.
    cable.judge(false, step, "0xFE", "no 0xFE, even with the mark at " + size + " free bytes");
    return false;
  }

  /**
   * Sends the load, with a query before its last command and more behind it. Then listens until all
   * are answered and any warning is lifted.
   */
  private Trial burst(int length) {
    Bytes ahead = pace.load.fill(length - pace.load.size()).plus(SafeBytes.PROBE);
    pace.delay.stagger();
    long start = cable.write(ahead.plus(pace.load.bytes()).plus(SafeBytes.PROBE.repeat(QUERIES)));
    long deadline = start + pace.slowest().takesUp(length) + TimedSerial.AMPLE;
    Trial trial = new Trial(start, new ArrayList<>());
    while (trial.count(cable.type) <= QUERIES
        || (trial.count(ALMOST_FULL) > 0 && trial.fromRelease().isEmpty())) {
      if (!trial.heard().addAll(cable.link.read(1, deadline))
          || trial.heard().size() > 2 * LONGEST_BURST) {
        break;
      }
    }
    return trial;
  }
}
