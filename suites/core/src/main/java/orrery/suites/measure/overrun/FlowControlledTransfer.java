package orrery.suites.measure.overrun;

import java.util.List;
import java.util.function.BooleanSupplier;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.TimedSerial;

/** A long transfer by a host that obeys flow control: it stops at 0xFE and goes on at 0xFF. */
final class FlowControlledTransfer {
  private static final String STEP = "send four buffers' worth, stopping at 0xFE until 0xFF";
  private static final String EXPECTED = "nothing is lost";

  private final TimedSerial cable;
  private int answers;
  private int warnings;
  private int mostWarnings;

  private FlowControlledTransfer(TimedSerial cable) {
    this.cable = cable;
  }

  static void check(TimedSerial cable, LoadTiming pace) {
    int size = cable.bench.profile().statedBuffer();
    Bytes group = pace.load.bytes().repeat(Math.max(1, 6 / pace.load.size())).plus(SafeBytes.PROBE);
    int groups = 4 * size / group.size();
    for (int i = 1; i <= FlowControlCases.TRIALS; i++) {
      FlowControlCases.turnOn(cable, FlowControlCases.DEPTH, FlowControlCases.EMPTY);
      FlowControlledTransfer transfer = new FlowControlledTransfer(cable);
      long patience = TimedSerial.AMPLE + pace.slowest().takesUp(size);
      if (!transfer.send(group, groups, patience)) {
        cable.judge(false, STEP, EXPECTED, "no 0xFF came after 0xFE");
        return;
      }
      if (transfer.answers == groups && transfer.mostWarnings == 0) {
        String why = "nothing was lost, but the unit never asked the host to stop";
        cable.bench.add(Check.unobserved(Sense.REPLY, STEP, EXPECTED, why));
        return;
      }
      // Each byte past the mark is warned of, so the warnings show whether the host stopped in
      // time.
      if (transfer.answers == groups
          || transfer.mostWarnings < size - FlowControlCases.DEPTH - group.size()) {
        cable.judge(transfer.answers == groups, STEP, EXPECTED, "bytes were lost");
        if (transfer.mostWarnings == 0) {
          cable.record("wait for 0xFE", "the unit never asked the host to stop");
        }
        return;
      }
      cable.bench.note("trial " + i + " is void: the host heard 0xFE too late to stop");
      cable.close();
    }
    cable.bench.add(
        Check.unobserved(Sense.REPLY, STEP, EXPECTED, "the host heard 0xFE too late to stop"));
  }

  /** False if the unit never let the host go on. */
  private boolean send(Bytes group, int groups, long patience) {
    for (int i = 0; i < groups; i++) {
      cable.link.write(group);
      cable.link.read(Short.MAX_VALUE, cable.link.sentAt()).forEach(this::hear);
      if (!listenWhile(() -> warnings > 0, patience)) {
        return false;
      }
    }
    listenWhile(() -> answers < groups, patience);
    return true;
  }

  private boolean listenWhile(BooleanSupplier waiting, long patience) {
    long deadline = cable.after(patience);
    while (waiting.getAsBoolean()) {
      List<Arrival> reply = cable.link.read(1, deadline);
      if (reply.isEmpty() || cable.clock.nanos() > deadline + patience) {
        return false;
      }
      hear(reply.get(0));
    }
    return true;
  }

  private void hear(Arrival reply) {
    if (reply.value() == FlowControlCases.ALMOST_FULL) {
      mostWarnings = Math.max(mostWarnings, ++warnings);
    } else if (reply.value() == FlowControlCases.ALMOST_EMPTY) {
      warnings = 0;
    } else if (reply.value() == cable.type) {
      answers++;
    }
  }
}
