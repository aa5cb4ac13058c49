package orrery.suites.script;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.suites.bench.OpenQuestion;

/**
 * A {@code question} block: finds which of its readings a unit follows. It judges nothing, unless
 * it is exhaustive and the unit follows none.
 */
final class QuestionBlock {
  /** One way in which a reading shows. */
  private record Sign(String reading, List<Expectation> expectations) {}

  private final OpenQuestion question;
  private final boolean continues;
  private final Set<String> readings = new LinkedHashSet<>();
  private final List<Sign> signs = new ArrayList<>();
  private boolean listens;

  /** A block that {@code continues} only rules readings out, and leaves the answer to the next. */
  QuestionBlock(OpenQuestion question, boolean continues) {
    this.question = question;
    this.continues = continues;
  }

  void reading(String name) {
    signs.add(new Sign(name, new ArrayList<>()));
    if (name.equals(Reading.NEITHER) || !readings.add(name)) {
      throw new BadInput("The name \"" + name + "\" is taken.");
    }
  }

  /** Starts another way in which the last reading can show. */
  void or() {
    signs.add(new Sign(last().reading(), new ArrayList<>()));
  }

  void expect(Expectation expectation) {
    last().expectations().add(expectation);
    listens |= isReply(expectation);
  }

  void end() {
    boolean emptyOne = signs.stream().anyMatch(sign -> sign.expectations().isEmpty());
    if (signs.isEmpty() || (emptyOne && !listens)) {
      throw new BadInput("A question needs readings, each with an \"expect\" line.");
    }
  }

  void ask(ScriptExecution execution) {
    int longest = signs.stream().mapToInt(sign -> reply(sign, execution).size()).max().orElse(0);
    Optional<Bytes> heard =
        listens && execution.hears()
            ? Optional.of(ReplyCheck.gatherAtMost(execution, longest))
            : Optional.empty();
    QuestionEvidence evidence = execution.questions;
    if (evidence.lacksPremise()) {
      return;
    }
    List<Check> all = new ArrayList<>();
    Set<String> fitting = new LinkedHashSet<>();
    for (Sign sign : signs) {
      // The first reading that fits is the answer, and each further look may be a prompt.
      if (continues ? fitting.contains(sign.reading()) : !fitting.isEmpty()) {
        continue;
      }
      List<Check> checks = checks(sign, heard, execution);
      all.addAll(checks);
      if (evidence.allows(sign.reading()) && first(checks, Verdict.FAIL).isEmpty()) {
        fitting.add(sign.reading());
        first(checks, Verdict.UNOBSERVED).ifPresent(evidence::doubt);
      }
    }
    Optional<Check> shown = all.stream().filter(Check::wasObserved).findFirst();
    if (continues) {
      readings.stream().filter(name -> !fitting.contains(name)).forEach(evidence::exclude);
      shown.ifPresent(seen -> execution.add(recorded(seen, "", seen.observed(), execution)));
      return;
    }
    String choices = String.join(" or ", readings);
    Optional<Check> doubt = shown.isEmpty() ? Optional.of(all.get(0)) : evidence.firstDoubt();
    evidence.answered();
    if (doubt.isPresent()) {
      execution.add(Check.unobserved(doubt.get().sense(), "", choices, doubt.get().hint()));
      return;
    }
    Optional<String> taken = fitting.stream().findFirst();
    Check seen = shown.orElseThrow();
    execution.add(
        question.judge(
            taken,
            recorded(seen, choices, taken.orElse(Reading.NEITHER), execution)
                .withHint(taken.isEmpty() ? "seen: " + seen.observed() : "")));
    execution.bench().add(question.reading(taken));
  }

  private Sign last() {
    if (signs.isEmpty()) {
      throw new BadInput("Name a reading first: \"reading NAME\".");
    }
    return signs.get(signs.size() - 1);
  }

  private static Optional<Check> first(List<Check> checks, Verdict verdict) {
    return checks.stream().filter(check -> check.verdict() == verdict).findFirst();
  }

  private static Check recorded(
      Check seen, String expected, String observed, ScriptExecution execution) {
    Check check =
        Check.of(seen.sense(), Verdict.RECORDED, "", expected, observed)
            .judgedByPerson(seen.byPerson());
    Check.Pictures pictures = seen.pictures();
    if (pictures == null || pictures.seen() == null) {
      return check;
    }
    Screen any = Screen.unknown(execution.bench().profile().glass());
    return check.showing(new Check.Pictures(any, pictures.seen(), pictures.photo()));
  }

  private List<Check> checks(Sign sign, Optional<Bytes> heard, ScriptExecution execution) {
    List<Check> checks = new ArrayList<>();
    if (listens) {
      checks.add(
          heard
              .map(
                  bytes ->
                      Check.judged(
                          Sense.REPLY,
                          fits(reply(sign, execution), bytes, execution.isI2c()),
                          "",
                          "",
                          ReplyCheck.show(bytes)))
              .orElse(Check.unobserved(Sense.REPLY, "", "", ReplyCheck.NO_SENSE)));
    }
    for (Expectation each : sign.expectations()) {
      if (!isReply(each)
          && (checks.isEmpty() || checks.get(checks.size() - 1).verdict() != Verdict.FAIL)) {
        checks.add(each.check(execution));
      }
    }
    return checks;
  }

  private static boolean fits(BytePattern pattern, Bytes heard, boolean i2c) {
    return (i2c && heard.size() > pattern.size())
        ? pattern.matches(heard.slice(0, pattern.size()))
            && ReplyCheck.isEmptyRead(heard.slice(pattern.size(), heard.size()))
        : pattern.matches(heard);
  }

  private static boolean isReply(Expectation each) {
    return each instanceof ReplyCheck.OfReply;
  }

  private static BytePattern reply(Sign sign, ScriptExecution execution) {
    List<Integer> all = new ArrayList<>();
    for (Expectation each : sign.expectations()) {
      if (each instanceof ReplyCheck.OfReply reply) {
        all.addAll(reply.due(execution).values());
      }
    }
    return new BytePattern(all);
  }
}
