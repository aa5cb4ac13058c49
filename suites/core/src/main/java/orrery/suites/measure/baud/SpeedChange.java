package orrery.suites.measure.baud;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import orrery.fixtures.model.Speed;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.rigs.rig.SpeedSupport;
import orrery.suites.bench.Bench;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.TimedSerial;

/**
 * Moves a unit and the host from speed to speed. A command is sent only at a speed at which the
 * unit has just answered; at any other, nothing is sent but lone probes.
 */
public final class SpeedChange {
  /** The step that fails on a unit which goes on hearing the speed that it has left. */
  public static final String OLD_SPEED = "ask at the old speed";

  /** How long a unit may take to answer after a change that its manual calls immediate. */
  static final long PATIENCE = 1500 * TimedSerial.MILLI;

  private static final long LONG = 400 * TimedSerial.MILLI;

  /**
   * A command that has left.
   *
   * @param lead the round trip of the query that was sent ahead of it, if that was answered
   */
  record Sent(long endedAt, OptionalLong lead) {}

  private final TimedSerial cable;

  public SpeedChange(TimedSerial cable) {
    this.cable = cable;
  }

  /** The code of a speed. Without one there is no way back, so the case is skipped. */
  public static int codeOf(Bench bench, int baud) {
    return bench.profile().speeds().stream()
        .filter(
            speed ->
                Uart.agree(speed.baud(), baud) || Uart.agree(speed.otherBaud().orElse(0), baud))
        .findFirst()
        .orElseThrow(() -> bench.skip("the unit is at " + baud + " baud, which has no code"))
        .code();
  }

  /** The command that sets a speed of the table. */
  public Bytes command(int baud) {
    return cable.commands.bytes("set-baud", codeOf(cable.bench, baud));
  }

  /** The settled speed nearest to the host's that differs from it and that the port has. */
  int another() {
    int now = cable.link.baud();
    return cable.bench.profile().speeds().stream()
        .filter(speed -> speed.otherBaud().isEmpty() && !Uart.agree(speed.baud(), now))
        .map(Speed::baud)
        .sorted(Comparator.comparingInt(baud -> Math.abs(baud - now)))
        .filter(this::hostHas)
        .findFirst()
        .orElseThrow(() -> cable.bench.skip("this port has no second speed"));
  }

  boolean hostHas(int baud) {
    return cable.link.support(baud).isShown();
  }

  void require(int baud) {
    SpeedSupport support = cable.link.support(baud);
    if (support.isLacking()) {
      throw cable.bench.skip("this port cannot run at " + baud + " baud: " + support.reason());
    }
  }

  /**
   * Sends a command behind a query, and waits for that query's answer. It shows that the bytes have
   * really left the host, which a port's own word does not.
   */
  public Sent send(Bytes command) {
    cable.bench.aboutToStore(command);
    int filler = (int) Math.min(16, 8 * TimedSerial.MILLI / cable.wire(1) + 1);
    long start = cable.write(SafeBytes.PROBE.plus(SafeBytes.filler(filler)).plus(command));
    long end = cable.link.sentAt();
    Optional<Arrival> answer = cable.next(LONG);
    return new Sent(end, answer.stream().mapToLong(reply -> reply.nanos() - start).findFirst());
  }

  /** Sends a command, follows it with the host, and tells whether the unit answers there. */
  public boolean to(Bytes command, int baud) {
    int from = cable.link.baud();
    if (follow(command, baud, 0)) {
      return true;
    }
    if (!answersAt(from)) {
      return false;
    }
    cable.bench.note("still at " + from + " baud: once more, in case the host changed too soon");
    return follow(command, baud, LONG);
  }

  /** As {@link #to}, and adds the check. A unit that does not answer is looked for. */
  boolean judge(String step, Bytes command, int baud) {
    return judgeAt(to(command, baud), step, baud);
  }

  /** As {@link #judge}, for a change to another speed, which must end the one before. */
  boolean judgeMove(String step, Bytes command, int baud) {
    int from = cable.link.baud();
    return judge(step, command, baud) && judgeDeafAt(from);
  }

  /** An answer at a new speed alone shows nothing: a stand-in for a unit may hear every speed. */
  boolean judgeDeafAt(int old) {
    return cable.judge(isDeafAt(old), OLD_SPEED, "no answer", "an answer");
  }

  /** Adds the check that the unit answers at a speed, saying where it is if it does not. */
  boolean judgeAt(boolean answers, String step, int baud) {
    String found = answers ? "" : whereabouts();
    if (!answers && !hostHas(baud)) {
      String why = "the port may be at fault: " + cable.link.support(baud).reason();
      cable.bench.add(Check.unobserved(Sense.REPLY, step, answering(baud), why));
      return false;
    }
    return cable.judge(
        answers,
        step,
        answering(baud),
        found.equals(answering(baud)) ? found + ", but not at first" : found);
  }

  boolean answersAt(int baud) {
    cable.pause(SafeBytes.REST.toNanos());
    cable.link.setBaud(baud);
    return cable.answers(PATIENCE);
  }

  /** Whether the unit ignores a probe at another speed. The host comes back afterwards. */
  boolean isDeafAt(int baud) {
    int home = cable.link.baud();
    // No command is on its way, so a port that can tell when it is empty needs no margin.
    cable.link.awaitSent();
    cable.link.setBaud(baud);
    cable.discard();
    // A port may apply a speed a little late, so an answer counts only if it comes twice.
    boolean heard = cable.probe(SafeBytes.REST.toNanos()) || answersLate(home);
    if (heard) {
      cable.link.setBaud(baud);
      cable.pause(LONG);
      cable.discard();
      heard = cable.probe(LONG);
      answersAt(home);
    }
    return !heard;
  }

  /** The answer to a query at the unit's own speed proves that none to the probe is on its way. */
  private boolean answersLate(int home) {
    cable.link.setBaud(home);
    TimedSerial.Heard heard = cable.close(SafeBytes.HALF_COMMAND, 0, 1);
    return heard.closedAt().isEmpty()
        || heard.replies().stream().anyMatch(reply -> reply.value() == cable.type);
  }

  /** Looks for the unit, and stays at the speed at which it answers. */
  String whereabouts() {
    OptionalInt found = cable.bench.findSpeed();
    return found.isPresent() ? answering(found.getAsInt()) : "no answer at any speed";
  }

  static String answering(int baud) {
    return "it answers at " + baud + " baud";
  }

  private boolean follow(Bytes command, int baud, long pause) {
    send(command);
    cable.pause(pause);
    cable.link.setBaud(baud);
    return cable.answers(PATIENCE);
  }
}
