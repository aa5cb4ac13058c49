package orrery.suites.measure.baud;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.model.Speed;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Reading;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need.Plain;
import orrery.suites.bench.SafeBytes;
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
    for (Speed speed : profile.speeds()) {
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
    change.require(speed.baud());
    speed.otherBaud().ifPresent(change::require);
    int first = cable.link.baud();
    int from = SpeedChange.codeOf(cable.bench, first) == speed.code() ? change.another() : first;
    if (from != first && !change.judge("go to another speed first", change.command(from), from)) {
      return;
    }
    Bytes command = cable.commands.bytes("set-baud", speed.code());
    String step = "send " + command;
    if (!(speed.otherBaud().isPresent()
        ? recordReading(cable, change, speed, command)
        : change.judge(step, command, speed.baud()))) {
      return;
    }
    int reached = cable.link.baud();
    // Only now is it known where this code leads, which makes a stream of queries safe to send.
    BaudRecovery recovery = new BaudRecovery(cable, command, speed.baud() + " baud");
    boolean measured = recovery.inPlace();
    boolean deaf = change.isDeafAt(from);
    boolean back = change.to(change.command(from), from);
    if (speed.otherBaud().isEmpty() || !deaf || !back) {
      cable.judge(deaf, "ask at the old speed", "no answer", "an answer");
      change.judgeAt(back, "send the old speed's code", from);
    }
    if (back && (measured || recovery.acrossChange(reached)) && cable.link.baud() != first) {
      change.to(change.command(first), first);
    }
  }

  private static boolean recordReading(
      TimedSerial cable, SpeedChange change, Speed speed, Bytes command) {
    Question question = Question.LOW_SPEED_CODES;
    int other = speed.otherBaud().getAsInt();
    change.send(command);
    List<Integer> speeds = List.of(speed.baud(), other);
    // The two speeds take turns, so that neither reading pays for a long wait at the other's.
    for (long deadline = cable.after(2 * SpeedChange.PATIENCE); cable.clock.nanos() < deadline; ) {
      for (int i = 0; i < speeds.size(); i++) {
        cable.pause(25 * TimedSerial.MILLI);
        cable.link.setBaud(speeds.get(i));
        if (cable.answers(200 * TimedSerial.MILLI)) {
          cable.record("send " + command, SpeedChange.answering(speeds.get(i)));
          cable.bench.add(new Reading(question.id(), question.readings().get(i)));
          return true;
        }
      }
    }
    cable.record("send " + command, change.whereabouts());
    cable.bench.add(new Reading(question.id(), Reading.NEITHER));
    return false;
  }

  /** Sets the speed in force, so that the bytes behind the command can be lost but not garbled. */
  private static void bytesDuringTheChange(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int baud = cable.link.baud();
    Bytes command = change.command(baud);
    if (!change.judge("send the code of the speed in force", command, baud)) {
      return;
    }
    cable.link.write(command.plus(SafeBytes.PROBE.repeat(QUERIES)));
    int answered = cable.link.read(QUERIES, cable.after(300 * TimedSerial.MILLI)).size();
    if (answered < QUERIES) {
      answered += cable.close().replies().size();
    }
    cable.record(
        "send queries straight after it",
        answered >= QUERIES
            ? "they are kept and answered"
            : "those sent during the change are lost");
  }
}
