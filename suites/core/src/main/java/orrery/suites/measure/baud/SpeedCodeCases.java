package orrery.suites.measure.baud;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.model.Speed;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need.Plain;
import orrery.suites.bench.OpenQuestion;
import orrery.suites.bench.SafeBytes;
import orrery.suites.guard.SpeedCodes;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/** Checks each speed of a model's table, whether a command or jumpers choose it. */
public final class SpeedCodeCases {
  private static final int QUERIES = 8;

  private SpeedCodeCases() {}

  public static List<Case> cases(Profile profile) {
    List<Case> cases = new ArrayList<>();
    cases.add(
        Procedure.onCable(
                "baud/factory-speed",
                List.of("speed.default"),
                Bytes.EMPTY,
                SpeedCodeCases::factory)
            .needing(Plain.FACTORY_STATE));
    if (profile.has(Trait.SPEED_JUMPERS)) {
      cases.add(
          Procedure.onCable(
              "baud/jumpers", List.of("speed.jumpers"), Bytes.EMPTY, SpeedCodeCases::jumpers));
    }
    if (!profile.commands().has("set-baud")) {
      return cases;
    }
    for (Speed speed : SpeedCodes.safestFirst(profile)) {
      String clause = speed.otherBaud().isPresent() ? Question.LOW_SPEED_CODES.id() : "speed.codes";
      cases.add(
          Procedure.onCable(
              "baud/" + speed.baud(),
              List.of(clause, BaudRecovery.CLAUSE),
              profile.commands().bytes("set-baud", speed.code()),
              cable -> change(cable, speed)));
    }
    cases.add(
        Procedure.onCable(
            "baud/bytes-during-the-change",
            List.of(BaudRecovery.CLAUSE),
            sample(profile),
            SpeedCodeCases::bytesDuringTheChange));
    return cases;
  }

  /** A speed command, for the hazard of a case that sends some. */
  static Bytes sample(Profile profile) {
    return profile.commands().bytes("set-baud", profile.speeds().get(0).code());
  }

  private static void factory(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int baud = cable.bench.profile().baud();
    change.require(baud);
    change.judgeAt(change.answersAt(baud), "ask at the factory speed", baud);
  }

  private static void jumpers(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int baud = cable.link.baud();
    boolean listed =
        cable.bench.profile().speeds().stream().anyMatch(speed -> Uart.agree(speed.baud(), baud));
    cable.judge(
        listed && cable.answers(SpeedChange.PATIENCE),
        "ask at the speed that the jumpers set",
        "it answers at a speed of the table",
        listed ? "no answer" : SpeedChange.answering(baud));
    cable.judge(
        change.isDeafAt(change.another()), "ask at another speed", "no answer", "an answer");
  }

  private static void change(TimedSerial cable, Speed speed) {
    SpeedChange change = new SpeedChange(cable);
    Bytes command = cable.commands.bytes("set-baud", speed.code());
    cable.bench.aboutToStore(command);
    SpeedCodes.readings(speed).forEach(change::require);
    int first = cable.link.baud();
    int from = SpeedChange.codeOf(cable.bench, first) == speed.code() ? change.another() : first;
    if (from != first && !change.judge("go to another speed first", change.command(from), from)) {
      return;
    }
    String step = "send " + command;
    if (!(speed.otherBaud().isPresent()
        ? followEitherReading(cable, change, speed, command)
        : change.judge(step, command, speed.baud()))) {
      return;
    }
    int reached = cable.link.baud();
    if (!change.isDeafAt(from)) {
      cable.judge(false, SpeedChange.OLD_SPEED, "no answer", "an answer");
      return;
    }
    if (speed.otherBaud().isPresent()) {
      String taken = Question.LOW_SPEED_CODES.readings().get(reached == speed.baud() ? 0 : 1);
      answer(cable, Optional.of(taken), step, SpeedChange.answering(reached));
    } else {
      cable.judge(true, SpeedChange.OLD_SPEED, "no answer", "");
    }
    // Only now is it known where this code leads, which makes a stream of queries safe to send.
    cable.bench.aboutToStore(command);
    BaudRecovery recovery = new BaudRecovery(cable, command, speed.baud() + " baud");
    boolean measured = recovery.inPlace();

    boolean back = change.to(change.command(from), from);
    if (speed.otherBaud().isEmpty() || !back) {
      change.judgeAt(back, "send the old speed's code", from);
    }
    if (back && (measured || recovery.acrossChange(reached)) && cable.link.baud() != first) {
      change.to(change.command(first), first);
    }
  }

  private static boolean followEitherReading(
      TimedSerial cable, SpeedChange change, Speed speed, Bytes command) {
    int other = speed.otherBaud().getAsInt();
    change.send(command);
    List<Integer> speeds = List.of(speed.baud(), other);
    // The two speeds take turns, so that neither reading pays for a long wait at the other's.
    for (long deadline = cable.after(2 * SpeedChange.PATIENCE); cable.clock.nanos() < deadline; ) {
      for (int baud : speeds) {
        cable.link.setBaud(baud);
        if (cable.answers(200 * TimedSerial.MILLI)) {

          return true;
        }
      }
    }
    answer(cable, Optional.empty(), "send " + command, change.whereabouts());
    return false;
  }

  // Only a broken unit goes to neither speed.
  private static void answer(
      TimedSerial cable, Optional<String> taken, String step, String observed) {
    String expected =
        taken.isPresent() ? "" : "it answers at the speed of the table or of the formula";
    new OpenQuestion(Question.LOW_SPEED_CODES.id(), true)
        .answer(
            cable.bench, taken, Check.of(Sense.REPLY, Verdict.RECORDED, step, expected, observed));
  }

  /** Sets the speed in force, so that the bytes behind the command can be lost but not garbled. */
  private static void bytesDuringTheChange(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int baud = cable.link.baud();
    Bytes command = change.command(baud);
    int other = change.another();
    // Nothing is recorded of a unit that takes no notice of speed codes.
    if (!change.judgeMove("go to another speed", change.command(other), other)
        || !change.judge("send the old speed's code", command, baud)) {
      return;
    }
    cable.bench.aboutToStore(command);
    cable.link.write(command.plus(SafeBytes.PROBE.repeat(QUERIES)));
    cable.bench.settle();
    int answered = cable.link.read(QUERIES, cable.after(0)).size();
    if (answered < QUERIES) {
      TimedSerial.Heard rest = cable.close(SafeBytes.HALF_COMMAND, 0, QUERIES);
      answered += rest.replies().size();
      if (rest.closedAt().isEmpty()) {
        change.answersAt(baud);
      }
    }
    cable.record(
        "send queries straight after it",
        answered >= QUERIES
            ? "they are kept and answered"
            : "those sent during the change are lost");
  }
}
