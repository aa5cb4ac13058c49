package orrery.suites.script;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/**
 * A {@code question} block: finds which of its readings a unit follows. It judges nothing, unless
 * it is exhaustive and the unit follows none.
 */
final class QuestionBlock {
  private final String clause;
  private final boolean exhaustive;
  private final Map<String, List<Expectation>> readings = new LinkedHashMap<>();
  private @Nullable List<Expectation> last;

  QuestionBlock(String clause, boolean exhaustive) {
    this.clause = clause;
    this.exhaustive = exhaustive;
  }

  String clause() {
    return clause;
  }

  void reading(String name) {
    last = new ArrayList<>();
    if (name.equals(Reading.NEITHER) || readings.put(name, last) != null) {
      throw new BadInput("The name \"" + name + "\" is taken.");
    }
  }

  void expect(Expectation expectation) {
    if (last == null) {
      throw new BadInput("Name a reading first: \"reading NAME\".");
    }
    last.add(expectation);
  }

  void end() {
    boolean emptyOne = readings.values().stream().anyMatch(List::isEmpty);
    if (readings.isEmpty() || (emptyOne && !listens())) {
      throw new BadInput("A question needs readings, each with an \"expect\" line.");
    }
  }

  void ask(ScriptExecution performance) {
    int longest =
        readings.values().stream()
            .mapToInt(each -> reply(each, performance).size())
            .max()
            .orElse(0);
    Optional<Bytes> heard =
        listens() && performance.hears()
            ? Optional.of(ReplyCheck.gather(performance, longest))
            : Optional.empty();
    List<String> followed = new ArrayList<>();
    List<Check> evidence = new ArrayList<>();
    boolean unsure = false;
    for (Map.Entry<String, List<Expectation>> reading : readings.entrySet()) {
      List<Check> checks = checks(reading.getValue(), heard, performance);
      evidence.addAll(checks);
      if (checks.stream().noneMatch(check -> check.verdict() == Verdict.FAIL)) {
        followed.add(reading.getKey());
        unsure |= checks.stream().anyMatch(check -> check.verdict() == Verdict.UNOBSERVED);
      }
    }
    conclude(performance, followed, evidence, unsure);
  }

  private void conclude(
      ScriptExecution performance, List<String> followed, List<Check> evidence, boolean unsure) {
    String choices = String.join(" or ", readings.keySet());
    if (unsure) {
      Check lacking =
          evidence.stream()
              .filter(c -> c.verdict() == Verdict.UNOBSERVED)
              .findFirst()
              .orElseThrow();
      performance.add(Check.unobserved(lacking.sense(), "", choices, lacking.hint()));
      return;
    }
    String taken = followed.isEmpty() ? Reading.NEITHER : followed.get(0);
    Check shown =
        evidence.stream().filter(c -> c.verdict() != Verdict.UNOBSERVED).findFirst().orElseThrow();
    Verdict verdict = exhaustive && followed.isEmpty() ? Verdict.FAIL : Verdict.RECORDED;
    Check check =
        Check.of(shown.sense(), verdict, "", choices, taken)
            .judgedByPerson(shown.byPerson())
            .withHint(followed.isEmpty() ? "seen: " + shown.observed() : "");
    Check.Pictures pictures = shown.pictures();
    if (pictures != null && pictures.seen() != null) {
      Screen any = Screen.unknown(performance.bench().profile().glass());
      check = check.showing(new Check.Pictures(any, pictures.seen(), pictures.photo()));
    }
    performance.add(check);
    performance.bench().add(new Reading(clause, taken));
  }

  private List<Check> checks(
      List<Expectation> reading, Optional<Bytes> heard, ScriptExecution performance) {
    List<Check> checks = new ArrayList<>();
    if (listens()) {
      BytePattern pattern = reply(reading, performance);
      checks.add(
          heard
              .map(
                  bytes ->
                      Check.judged(
                          Sense.REPLY,
                          fits(pattern, bytes, performance.isI2c()),
                          "",
                          "",
                          ReplyCheck.show(bytes)))
              .orElse(Check.unobserved(Sense.REPLY, "", "", ReplyCheck.NO_SENSE)));
    }
    reading.stream()
        .filter(each -> !isReply(each))
        .forEach(each -> checks.add(each.check(performance)));
    return checks;
  }

  private static boolean fits(BytePattern pattern, Bytes heard, boolean i2c) {
    return (i2c && heard.size() > pattern.size())
        ? pattern.matches(heard.slice(0, pattern.size()))
            && ReplyCheck.isEmptyRead(heard.slice(pattern.size(), heard.size()))
        : pattern.matches(heard);
  }

  private boolean listens() {
    return readings.values().stream().flatMap(List::stream).anyMatch(QuestionBlock::isReply);
  }

  private static boolean isReply(Expectation each) {
    return each instanceof ReplyCheck.Next
        || each instanceof ReplyCheck.Again
        || each instanceof ReplyCheck.Silence;
  }

  private static BytePattern reply(List<Expectation> reading, ScriptExecution performance) {
    BytePattern all = BytePattern.any(0);
    for (Expectation each : reading) {
      if (each instanceof ReplyCheck.Next next) {
        all = all.plus(next.pattern());
      } else if (each instanceof ReplyCheck.Again again) {
        all =
            all.plus(
                BytePattern.of(performance.keptReplies.getOrDefault(again.name(), Bytes.EMPTY)));
      }
    }
    return all;
  }
}
