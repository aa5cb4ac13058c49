package orrery.suites.script;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.suites.bench.Bench;

/** The upload handshake (GLK12232-25-SM Technical Manual 1.0, §7.4.2). */
record UploadHandshake(Command command, int ref, Bytes data) {
  // Making room for a file can take as much as a minute (§7.1).
  private static final Duration MAKING_ROOM = Duration.ofMinutes(1);
  private static final Bytes CONFIRM = Bytes.of(Decoder.CONFIRM);

  /** All that the host sends when every echo is right. */
  Bytes hostSide() {
    List<Bytes> parts = new ArrayList<>();
    parts.add(command.with());
    parts.add(Bytes.of(ref, Decoder.CONFIRM, low(), Decoder.CONFIRM, high()));
    data.stream().forEach(value -> parts.add(Bytes.of(value, Decoder.CONFIRM)));
    return Bytes.join(parts);
  }

  void perform(ScriptExecution execution) {
    Bench bench = execution.bench();
    if (!bench.canAsk()) {
      throw bench.skip("an upload needs the reply sense");
    }
    String expected = "every byte echoed, and room for the file";
    Optional<String> fault = exchange(bench);
    execution.add(Check.judged(Sense.REPLY, fault.isEmpty(), "", expected, fault.orElse(expected)));
    if (fault.isPresent()) {
      execution.giveUp();
    }
  }

  private Optional<String> exchange(Bench bench) {
    bench.send(command.with());
    Optional<String> fault =
        echo(bench, ref, "the reference", true)
            .or(() -> echo(bench, low(), "the size's low byte", true))
            .or(() -> echo(bench, high(), "the size's high byte", false))
            .or(() -> fits(bench));
    for (int i = 0; i < data.size() && fault.isEmpty(); i++) {
      fault = echo(bench, data.get(i), "data byte " + i, true);
    }
    return fault;
  }

  private static Optional<String> fits(Bench bench) {
    Bytes answer = bench.receive(1, MAKING_ROOM).bytes();
    return answer.equals(CONFIRM)
        ? Optional.empty()
        : Optional.of(ReplyCheck.show(answer) + " where 01 means that the file fits");
  }

  private static Optional<String> echo(Bench bench, int value, String what, boolean confirm) {
    bench.send(Bytes.of(value));
    Bytes echo = bench.receive(1).bytes();
    boolean right = echo.equals(Bytes.of(value));
    if (confirm) {
      bench.send(right ? CONFIRM : Bytes.of(Decoder.DECLINE));
    }
    return right
        ? Optional.empty()
        : Optional.of(ReplyCheck.show(echo) + " for the echo of " + what + ", " + Bytes.of(value));
  }

  private int low() {
    return data.size() & 0xFF;
  }

  private int high() {
    return data.size() >> 8;
  }
}
