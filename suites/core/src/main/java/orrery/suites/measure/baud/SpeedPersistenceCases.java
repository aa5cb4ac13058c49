package orrery.suites.measure.baud;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need.Plain;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/** Checks what holds a speed and what overrules it: the lock, memory and the override jumper. */
public final class SpeedPersistenceCases {
  /** The lock level that holds the speed and the address (LCD2041 Technical Manual 2.1, §9.3). */
  public static final int SPEED_LOCK = 0x08;

  private static final int UNLISTED_CODE = 0x01;

  private SpeedPersistenceCases() {}

  public static List<Case> cases(Profile profile) {
    CommandTable commands = profile.commands();
    if (!commands.has("set-baud")) {
      return List.of();
    }
    Bytes change = SpeedCodeCases.sample(profile);
    List<Case> cases = new ArrayList<>();
    if (commands.has("set-lock")) {
      Bytes sends = change.plus(commands.bytes("set-lock", SPEED_LOCK));
      cases.add(
          Procedure.onCable(
              "baud/lock", List.of("lock.speed"), sends, SpeedPersistenceCases::lock));
    }
    cases.add(
        Procedure.onCable(
                "baud/power-cycle",
                List.of("speed.remembered"),
                change,
                SpeedPersistenceCases::remembered)
            .needing(Plain.POWER));
    if (profile.has(Trait.OVERRIDE_JUMPER)) {
      cases.add(
          Procedure.onCable(
                  "baud/override",
                  List.of("speed.override"),
                  change.plus(commands.bytes("set-baud", UNLISTED_CODE)),
                  SpeedPersistenceCases::override)
              .needing(Plain.POWER, Plain.OVERRIDE));
    }
    return cases;
  }

  /** Starts the unit with the override jumper in or out. */
  public static void restart(Bench bench, boolean override) {
    bench.rig().controls().override().orElseThrow().set(override);
    bench.powerCycle();
  }

  private static void lock(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int first = cable.link.baud();
    int other = change.another();
    Bytes back = change.command(first);
    setLock(cable, SPEED_LOCK);
    if (!isIgnored(cable, change, "lock the speed and send a speed code", other)) {
      return;
    }
    setLock(cable, 0);
    if (change.judgeMove("unlock and send it again", change.command(other), other)) {
      change.to(back, first);
    }
  }

  private static void setLock(TimedSerial cable, int level) {
    cable.bench.send(cable.commands.bytes("set-lock", level));
    cable.bench.settle();
    cable.answers(SpeedChange.PATIENCE);
  }

  private static boolean isIgnored(TimedSerial cable, SpeedChange change, String step, int other) {
    int now = cable.link.baud();
    change.send(change.command(other));
    cable.pause(100 * TimedSerial.MILLI);
    return change.judgeAt(change.answersAt(now), step, now);
  }

  private static void remembered(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int first = cable.link.baud();
    int other = change.another();
    Bytes back = change.command(first);
    if (change.judgeMove("change the speed", change.command(other), other)) {
      cable.bench.powerCycle();
      if (change.judgeAt(change.answersAt(other), "switch off and on", other)) {
        change.to(back, first);
      }
    }
  }

  /** The jumper is proved on a speed that the host can reach before the unit is stranded. */
  private static void override(TimedSerial cable) {
    SpeedChange change = new SpeedChange(cable);
    int first = cable.link.baud();
    int factory = cable.bench.profile().baud();
    int stored = Uart.agree(first, factory) ? change.another() : first;
    Bytes back = change.command(first);
    change.require(factory);
    if (!change.judge("store another speed", change.command(stored), stored)
        || !change.judgeDeafAt(factory)
        || !comesUpAt(cable, true, factory, "start with the jumper in")
        || !isIgnored(cable, change, "send a speed code with the jumper in", stored)
        || !comesUpAt(cable, false, stored, "start with the jumper out")) {
      return;
    }
    change.send(cable.commands.bytes("set-baud", UNLISTED_CODE));
    cable.pause(100 * TimedSerial.MILLI);
    cable.record(
        "send a code that is not in the table",
        cable.answers(300 * TimedSerial.MILLI) ? "it stays at its speed" : "it stops answering");
    if (comesUpAt(cable, true, factory, "start with the jumper in after the bad code")) {
      cable.bench.rig().controls().override().orElseThrow().set(false);
      if (change.judge("take the jumper out and send a good code", back, first)) {
        comesUpAt(cable, false, first, "switch off and on");
      }
    }
  }

  private static boolean comesUpAt(TimedSerial cable, boolean override, int baud, String step) {
    SpeedChange change = new SpeedChange(cable);
    cable.link.setBaud(baud);
    restart(cable.bench, override);
    return change.judgeAt(change.answersAt(baud), step, baud);
  }
}
