package orrery.suites.script;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Bench;

/** The checks that need the reply sense. */
final class ReplyCheck {
  static final String NO_SENSE = "this rig gets no replies from this unit";

  /** How long {@code expect silence} listens unless it is told. */
  static final Duration SILENCE = Duration.ofMillis(60);

  private static final Duration QUIET = Duration.ofMillis(150);
  private static final Duration LATEST = Duration.ofMillis(500);
  private static final int MOST_RECORDED = 4096;

  // A slower sender's bits each fill several of the receiver's, so its bytes arrive as long runs.
  private static final Bytes GARBLED = Bytes.hex("80 C0 E0 F0 F8 FC FE 78 7E 66 98 9E E6 86 18 1E");

  private ReplyCheck() {}

  /** A check of what the unit sends next. */
  interface OfReply extends Expectation {
    /** The bytes that it waits for, which may be none. */
    BytePattern due(ScriptExecution execution);
  }

  /** These bytes come next. */
  record Next(BytePattern pattern, Optional<Duration> within) implements OfReply {
    @Override
    public BytePattern due(ScriptExecution execution) {
      return pattern;
    }

    @Override
    public Check check(ScriptExecution execution) {
      return next(execution, pattern, within).asIdentity(pattern.hasAny());
    }
  }

  /** So many bytes come next, and are kept. */
  record Keep(int count, String name) implements Expectation {
    @Override
    public Check check(ScriptExecution execution) {
      Check check = next(execution, BytePattern.any(count), Optional.empty());
      if (check.verdict() == Verdict.PASS) {
        execution.keptReplies.put(name, Bytes.hex(check.observed()));
      }
      return check.asIdentity(true);
    }
  }

  /** The kept bytes come again. */
  record Again(String name) implements OfReply {
    @Override
    public BytePattern due(ScriptExecution execution) {
      return BytePattern.of(execution.keptReplies.getOrDefault(name, Bytes.EMPTY));
    }

    @Override
    public Check check(ScriptExecution execution) {
      Bytes kept = execution.keptReplies.get(name);
      return kept == null
          ? Check.unobserved(Sense.REPLY, "", "@" + name, NO_SENSE)
          : next(execution, BytePattern.of(kept), Optional.empty()).asIdentity(true);
    }
  }

  /** The type that the unit gave at first contact comes next, be it the right type or not. */
  record OwnType() implements OfReply {
    @Override
    public BytePattern due(ScriptExecution execution) {
      Bytes given = execution.bench().known("read-type");
      return BytePattern.of(
          given.size() == 1 ? given : Bytes.of(execution.bench().profile().type()));
    }

    @Override
    public Check check(ScriptExecution execution) {
      return next(execution, due(execution), Optional.empty());
    }
  }

  /** Nothing comes. */
  record Silence(Duration duration) implements OfReply {
    @Override
    public BytePattern due(ScriptExecution execution) {
      return BytePattern.any(0);
    }

    @Override
    public Check check(ScriptExecution execution) {
      if (!execution.hears()) {
        return Check.unobserved(Sense.REPLY, "", "nothing", NO_SENSE);
      }
      Bytes heard = gather(execution, 1, duration, QUIET);
      if (execution.isI2c() && isEmptyRead(heard)) {
        return Check.unobserved(Sense.REPLY, "", "nothing", "an I²C read always gives a byte");
      }
      return Check.judged(Sense.REPLY, heard.isEmpty(), "", "nothing", show(heard));
    }
  }

  static Check record(ScriptExecution execution) {
    if (!execution.hears()) {
      return Check.unobserved(Sense.REPLY, "", "", NO_SENSE);
    }
    boolean identity = execution.awaitsIdentity();
    Bytes heard = gather(execution, execution.bytesDue(), firstWait(execution), QUIET);
    return Check.of(Sense.REPLY, Verdict.RECORDED, "", "", show(heard)).asIdentity(identity);
  }

  /** What comes when no more than so many bytes should; any more that follow at once come too. */
  static Bytes gatherAtMost(ScriptExecution execution, int longest) {
    return gather(execution, longest, firstWait(execution), SILENCE);
  }

  // A query that may be answered gets as long as any reply, or a late one would pass for none.
  private static Duration firstWait(ScriptExecution execution) {
    return execution.hasAsked() ? LATEST : QUIET;
  }

  /** All that comes until the line is quiet; on I²C, where it never is, the bytes that are due. */
  private static Bytes gather(ScriptExecution execution, int due, Duration first, Duration last) {
    Bench bench = execution.bench();
    execution.heard();
    if (execution.isI2c()) {
      return bench.receive(Math.max(1, due)).bytes();
    }
    bench.settle();
    SerialLink link = (SerialLink) bench.rig().link();
    Clock clock = bench.rig().clock();
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    List<SerialLink.Arrival> more = link.read(1, clock.nanos() + first.toNanos());
    while (!more.isEmpty() && heard.size() < MOST_RECORDED) {
      more.forEach(arrival -> heard.write(arrival.value()));
      int missing = due - heard.size();
      more =
          link.read(Math.max(1, missing), clock.nanos() + (missing > 0 ? QUIET : last).toNanos());
    }
    return Bytes.copyOf(heard.toByteArray());
  }

  /** Whether these are what an I²C read gives when nothing is waiting. */
  static boolean isEmptyRead(Bytes bytes) {
    return bytes.stream().allMatch(value -> value == 0x00 || value == 0xFF);
  }

  static String show(Bytes bytes) {
    return bytes.isEmpty() ? "nothing" : bytes.toString();
  }

  private static Check next(
      ScriptExecution execution, BytePattern pattern, Optional<Duration> within) {
    String expected = pattern + within.map(time -> " within " + Quantities.show(time)).orElse("");
    if (!execution.hears()) {
      return Check.unobserved(Sense.REPLY, "", expected, NO_SENSE);
    }
    Bench bench = execution.bench();
    Bench.Reply reply =
        within.isPresent()
            ? bench.receive(pattern.size(), within.get().plus(execution.sinceSent()))
            : bench.receive(pattern.size());
    Bytes heard = reply.bytes();
    Check check = Check.judged(Sense.REPLY, pattern.matches(heard), "", expected, show(heard));
    if (heard.size() < pattern.size()) {
      // Waiting out each later reply of a unit that has fallen silent would take minutes.
      execution.giveUp();
      return check.withHint(
          heard.isEmpty()
              ? "no reply came in time"
              : "the reply has %s %s of %s"
                  .formatted(heard.size(), heard.size() == 1 ? "byte" : "bytes", pattern.size()));
    }
    if (check.verdict() == Verdict.PASS) {
      execution.answered(heard.size());
    }
    boolean garbled =
        check.verdict() == Verdict.FAIL
            && !execution.isI2c()
            && heard.stream().allMatch(value -> GARBLED.stream().anyMatch(each -> each == value));
    return check
        .after(reply.afterNanos() / 1000)
        .withHint(
            garbled
                ? "bytes like " + heard.slice(0, 1) + " often mean that the two speeds differ"
                : "");
  }
}
