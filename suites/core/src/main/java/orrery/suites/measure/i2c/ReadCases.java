package orrery.suites.measure.i2c;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Sense;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.Observation;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;
import orrery.suites.measure.overrun.FlowControlCases;

/** Checks what an I²C read brings: with nothing waiting, with too much, and under flow control. */
public final class ReadCases {
  private static final int REPLY_BUFFER = 16;
  private static final Duration ANSWERING = Duration.ofMillis(200);

  private ReadCases() {}

  public static List<Case> cases(Profile profile) {
    List<Case> cases = new ArrayList<>();
    cases.add(
        Procedure.onBus(
            "i2c-timing/empty-read", Question.EMPTY_READ.id(), Bytes.EMPTY, ReadCases::empty));
    if (profile.has(Trait.REPLIES_OVER_I2C)) {
      cases.add(
          Procedure.onBus(
              "i2c-timing/reply-limit",
              "i2c.reply-buffer",
              Bytes.EMPTY,
              bus -> ArrivalCheck.with(bus, witness -> limit(bus))));
    }
    if (profile.commands().has("flow-control-on")) {
      Bytes on = profile.commands().bytes("flow-control-on", profile.statedBuffer() - 1, 0);
      cases.add(
          Procedure.onBus(
              "i2c-timing/no-flow-control", "flow.serial-only", on, bus -> flow(bus, on)));
    }
    return cases;
  }

  private static void empty(PacedBus bus) {
    String step = "read with nothing waiting";
    Bytes read = bus.read(1);
    String observed = read.isEmpty() ? "no acknowledgement" : read.toString();
    Question question = Question.EMPTY_READ;
    Observation.add(bus.bench, question.id(), Sense.REPLY, step, "00", observed);
    if (!Observation.isSettled(bus.bench, question.id())) {
      int reading = List.of("00", "FF").indexOf(observed);
      bus.bench.add(
          new Reading(
              question.id(), reading < 0 ? Reading.NEITHER : question.readings().get(reading)));
    }
  }

  private static void limit(PacedBus bus) {
    if (!bus.bench.canAsk()) {
      bus.bench.add(TimedSerial.noReplies("queue replies"));
      return;
    }
    long fitting = answersTo(bus, REPLY_BUFFER);
    bus.judge(
        Sense.REPLY,
        fitting == REPLY_BUFFER,
        "queue 16 replies",
        "16 can be read",
        fitting + " can be read");
    long over = answersTo(bus, REPLY_BUFFER + 4);
    bus.judge(
        Sense.REPLY,
        over <= REPLY_BUFFER,
        "queue 20 replies",
        "no more than 16 can be read",
        over + " can be read");
  }

  private static long answersTo(PacedBus bus, int queries) {
    bus.write(SafeBytes.PROBE.repeat(queries));
    bus.clock.sleep(ANSWERING.plus(bus.easy().betweenReads().multipliedBy(queries)));
    return bus.read(PacedBus.ALL_REPLIES).stream().filter(value -> value == bus.type).count();
  }

  private static void flow(PacedBus bus, Bytes on) {
    Bytes slow = bus.commands.bytes("clear").repeat(4);
    String step = "pass the full mark over I²C, and read";
    if (!bus.bench.send(on)) {
      String why = "the unit refused the command that turns flow control on";
      bus.bench.add(Check.unobserved(Sense.REPLY, step, "no 0xFE", why));
      return;
    }
    bus.write(slow, Gaps.MANUAL);
    bus.bench.settle();
    bus.judge(
        Sense.REPLY,
        bus.read(slow.size()).stream().noneMatch(value -> value == FlowControlCases.ALMOST_FULL),
        step,
        "no 0xFE",
        "0xFE");
  }
}
