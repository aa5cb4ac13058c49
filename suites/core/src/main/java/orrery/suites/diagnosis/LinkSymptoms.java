package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.summary.ReportWording;
import orrery.suites.measure.baud.SpeedChange;
import orrery.suites.measure.framing.FramingCases;

/** What replies and measurements show directly: lengths, the type byte, lost answers and limits. */
final class LinkSymptoms {
  private static final Pattern LENGTH =
      Pattern.compile("(more than )?(\\d{1,4}) bytes?( or fewer)?");
  private static final Pattern REPLY_LENGTH =
      Pattern.compile("the reply has (\\d{1,4}) bytes?(?: of|, not) \\d+");
  private static final Map<String, String> MEASURED_PARTS =
      Map.of("overrun", Suspect.BUFFER, "i2c-timing", Suspect.I2C_TIMING);

  // Fewer cases than this may well have a command in common.
  private static final int MANY_CASES = 8;

  private LinkSymptoms() {}

  static List<Symptom> of(Evidence evidence) {
    List<Symptom> symptoms = new ArrayList<>();
    wrongType(evidence).ifPresent(symptoms::add);
    prefixEndsCommands(evidence).ifPresent(symptoms::add);
    answersAtTheOldSpeed(evidence).ifPresent(symptoms::add);
    for (CaseEvidence each : evidence.failed()) {
      Optional<Command> framed =
          evidence.profile().commands().named(each.id().replaceFirst("^framing/", ""));
      framed
          .flatMap(command -> wrongLength(evidence.profile(), command, each))
          .ifPresent(symptoms::add);
    }
    MEASURED_PARTS.keySet().stream()
        .sorted()
        .forEach(suite -> outOfLimits(evidence, suite).ifPresent(symptoms::add));
    // With no 0xFE there is nothing for a 0xFF to lift.
    missingSignal(evidence, "0xFE", "full")
        .or(() -> missingSignal(evidence, "0xFF", "empty"))
        .ifPresent(symptoms::add);
    return symptoms;
  }

  /** Something that is wrong with replies as a whole, so that no single one proves much. */
  static Optional<Symptom> unreliableReplies(Evidence evidence) {
    return strayBytes(evidence).or(() -> erraticReplies(evidence));
  }

  private static Optional<Symptom> strayBytes(Evidence evidence) {
    Predicate<Check> unread = LinkSymptoms::hasStrayBytes;
    List<CaseEvidence> witnesses =
        evidence.failed().stream().filter(each -> each.failures.stream().anyMatch(unread)).toList();
    if (witnesses.size() < MANY_CASES || 2 * witnesses.size() < evidence.cases().size()) {
      return Optional.empty();
    }
    Check example = witnesses.get(0).failures.stream().filter(unread).findFirst().orElseThrow();
    return Optional.of(
        ofReplies(
            "in most cases bytes come that nothing asked for, such as %s for %s"
                .formatted(
                    ReportWording.shortened(example.observed(), 23),
                    ReportWording.shortened(example.expected(), 23)),
            witnesses));
  }

  /** Whether every expected byte came, in order, and others too. */
  private static boolean hasStrayBytes(Check check) {
    Iterator<String> heard = List.of(check.observed().split(" ")).iterator();
    for (String expected : check.expected().split(" ", -1)) {
      boolean found = false;
      while (!found && heard.hasNext()) {
        found = heard.next().equals(expected);
      }
      if (!found) {
        return check.expected().equals("nothing left to read");
      }
    }
    return check.sense() == Sense.REPLY && check.observed().length() > check.expected().length();
  }

  private static Symptom ofReplies(String summary, List<CaseEvidence> witnesses) {
    return new Symptom(
        summary,
        Suspect.REPLIES,
        List.of(),
        witnesses,
        other -> other.failedOnlyBy(Sense.REPLY, Sense.ACK),
        List.of());
  }

  /** A case failed that only repeats the query with which the unit was greeted. */
  private static Optional<Symptom> erraticReplies(Evidence evidence) {
    return evidence.failed().stream()
        .filter(each -> each.failedOnlyBy(Sense.REPLY) && repeatsTheTypeQuery(each))
        .filter(
            each ->
                each.failures.stream()
                    .noneMatch(check -> check.observed().equals(evidence.unit().type())))
        .findFirst()
        .map(
            each ->
                ofReplies(
                    "now and then a reply is lost, late or wrong, which the cable or the adapter can also cause",
                    List.of(each)));
  }

  private static boolean repeatsTheTypeQuery(CaseEvidence each) {
    List<String> sent =
        each.result.ownTraffic().stream()
            .filter(traffic -> traffic.kind() == Traffic.Kind.SENT)
            .map(Traffic::meaning)
            .toList();
    return sent.size() > 1 && sent.stream().allMatch("read-type"::equals);
  }

  private static Optional<Symptom> wrongType(Evidence evidence) {
    String type = evidence.unit().type();
    String sound = Bytes.of(evidence.profile().type()).toString();
    List<CaseEvidence> witnesses =
        evidence.failed().stream()
            .filter(
                each ->
                    each.failures.stream()
                        .anyMatch(
                            check ->
                                check.expected().equals(sound) && check.observed().equals(type)))
            .toList();
    if (type.length() != 2 || type.equals(sound) || witnesses.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Symptom(
            "read-type answers " + type + ", not " + sound,
            "",
            List.of("read-type"),
            witnesses,
            other ->
                other.failures.stream()
                    .allMatch(
                        check ->
                            check
                                .observed()
                                .replace(type, sound)
                                .equals(check.expected().replace(type, sound))),
            List.of(Faults.suspect(evidence.profile(), "wrong-type:0x" + type))));
  }

  private static Optional<Symptom> prefixEndsCommands(Evidence evidence) {
    List<CaseEvidence> witnesses = evidence.failedWith(FramingCases.PREFIX_ENDS_COMMANDS::equals);
    return witnesses.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Symptom(
                FramingCases.PREFIX_ENDS_COMMANDS,
                Suspect.DECODER,
                List.of(),
                witnesses,
                other ->
                    witnesses.contains(other)
                        || other.result.clauses().contains("protocol.prefix-as-data"),
                List.of(Faults.suspect(evidence.profile(), "prefix-ends-command"))));
  }

  private static Optional<Symptom> answersAtTheOldSpeed(Evidence evidence) {
    Predicate<CaseEvidence> shows =
        each -> each.failures.stream().map(Check::step).anyMatch(SpeedChange.OLD_SPEED::equals);
    List<CaseEvidence> witnesses = evidence.failed().stream().filter(shows).toList();
    return witnesses.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Symptom(
                "the unit still answers at the old speed after a change, as it would on a port that ignores the baud rate",
                "",
                List.of("set-baud"),
                witnesses,
                shows,
                List.of()));
  }

  private static Optional<Symptom> missingSignal(Evidence evidence, String signal, String mark) {
    Predicate<CaseEvidence> ofFlow = each -> each.id().startsWith("overrun/flow-");
    List<CaseEvidence> witnesses =
        evidence.failedWith(words -> words.startsWith("no " + signal)).stream()
            .filter(ofFlow)
            .toList();
    return witnesses.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Symptom(
                "after flow-control-on, no %s comes at the buffer's %s mark"
                    .formatted(signal, mark),
                "",
                List.of("flow-control-on"),
                witnesses,
                ofFlow,
                List.of(Faults.suspect(evidence.profile(), "no-almost-" + mark))));
  }

  private static Optional<Symptom> wrongLength(
      Profile profile, Command command, CaseEvidence framing) {
    for (Check check : framing.failures) {
      Matcher length = LENGTH.matcher(check.observed());
      Matcher reply = REPLY_LENGTH.matcher(check.observed());
      if (length.matches()) {
        int count = Integer.parseInt(length.group(2)) + (length.group(1) == null ? 0 : 1);
        return Optional.of(
            ofCommand(
                command,
                "takes "
                    + check.observed()
                    + (length.group(1) == null ? ", not " + command.length() : ""),
                framing,
                Faults.taking(command, count)));
      }
      if (reply.matches()) {
        int count = Integer.parseInt(reply.group(1));
        return Optional.of(
            ofCommand(
                command,
                count == 0
                    ? "gets no answer"
                    : "answers with "
                        + ReportWording.count(count, "byte")
                        + ", not "
                        + command.reply(),
                framing,
                count < command.reply()
                    ? Optional.of(
                        Faults.suspect(
                            profile,
                            count == 0
                                ? "ignored:" + command.name()
                                : "short-reply:" + command.name() + "," + count))
                    : Optional.empty()));
      }
    }
    return Optional.empty();
  }

  private static Symptom ofCommand(
      Command command, String what, CaseEvidence witness, Optional<Suspect> seeded) {
    return new Symptom(
        command.name() + " " + what,
        "",
        List.of(command.name()),
        List.of(witness),
        other ->
            other.factors.contains(command.name())
                || other.failures.stream().anyMatch(check -> check.step().contains(command.name())),
        seeded.stream().toList(),
        Optional.of(command));
  }

  private static Optional<Symptom> outOfLimits(Evidence evidence, String suite) {
    List<CaseEvidence> witnesses = new ArrayList<>();
    List<String> figures = new ArrayList<>();
    for (CaseEvidence each : evidence.failed()) {
      List<Measurement> outside =
          each.result.measurements().stream()
              .filter(found -> found.describesUnit() && isOutside(found))
              .toList();
      if (each.result.suite().equals(suite) && !outside.isEmpty()) {
        witnesses.add(each);
        outside.forEach(
            found ->
                figures.add(
                    "%s is %s, and should be %s"
                        .formatted(
                            found.name(),
                            ReportWording.figure(found),
                            ReportWording.range(found.limit(), found.unit()))));
      }
    }
    String part = MEASURED_PARTS.getOrDefault(suite, suite);
    return witnesses.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Symptom(
                "the " + part + " is outside the manual's limits: " + String.join("; ", figures),
                part,
                List.of(),
                witnesses,
                other ->
                    other.result.suite().equals(suite)
                        || (other.overI2c && witnesses.get(0).overI2c),
                List.of()));
  }

  private static boolean isOutside(Measurement found) {
    Measurement.Range limit = found.limit();
    Measurement.Range where =
        found.value() == null ? found.bound() : new Measurement.Range(found.value(), found.value());
    return limit != null
        && where != null
        && ((limit.high() != null && where.low() != null && where.low() > limit.high())
            || (limit.low() != null && where.high() != null && where.high() < limit.low()));
  }
}
