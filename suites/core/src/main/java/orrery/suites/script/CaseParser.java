package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.Spelling;
import orrery.reports.record.Check;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.bench.OpenQuestion;

/** Reads the lines of one case into steps. */
final class CaseParser {
  private static final List<String> KEYWORDS =
      List.of(
          "send",
          "expect",
          "wait",
          "models",
          "clause",
          "needs",
          "keep",
          "record",
          "question",
          "wait-for-answer",
          "power-cycle",
          "jumper",
          "press",
          "release",
          "host-baud",
          "host-address",
          "upload",
          "case",
          "repeat",
          "for",
          "end",
          "reading",
          "given",
          "or");
  private static final int MOST_CLAUSES = 100;

  private final CaseDraft draft;
  private final InputProblems problems;
  private final List<ScriptStep> steps = new ArrayList<>();
  private final ScriptLimits limits;
  private final ActionParser actions;
  private final ExpectationParser expectations;
  private boolean observes;
  private String firstCause = "";
  // The clause of a question that continues, until a block answers it.
  private String unanswered = "";
  private @Nullable QuestionBlock question;

  CaseParser(CaseDraft draft, InputProblems problems, ScriptLimits limits) {
    this.draft = draft;
    this.problems = problems;
    this.limits = limits;
    this.actions = new ActionParser(draft, limits);
    this.expectations = new ExpectationParser(draft, limits, actions::waits);
  }

  /**
   * The case, or one that is skipped if a {@code needs} line asks for more than the profile has.
   */
  Case parse(String id, List<ScriptLine> lines) {
    List<ScriptLine> body = lines.subList(1, lines.size());
    read(body.stream().filter(line -> line.keyword().equals("needs")).toList());
    for (Need need : draft.needs) {
      if (need instanceof Need.Unmet unmet) {
        read(body.stream().filter(line -> line.keyword().equals("clause")).toList());
        return unfit(id, unmet.reason());
      }
    }
    read(body);
    String place = lines.get(0).place();
    if (!observes && problems.isEmpty()) {
      problems.add(
          place, "This case checks and records nothing. Add an \"expect\" or a \"record\" line.");
    }
    if (!unanswered.isEmpty()) {
      problems.add(place, "The question " + unanswered + " continues, and no later block ends it.");
    }
    return draft.finish(id, steps);
  }

  /** The case as one that is skipped for the first thing that {@link #parse} found wrong. */
  Case misfit(String id) {
    return unfit(
        id,
        "it does not fit the profile: "
            + firstCause.replaceFirst("^The ", "the ").replaceFirst("\\.( .*)?$", ""));
  }

  private Case unfit(String id, String reason) {
    return new UnfitCase(id, List.copyOf(draft.clauses), reason, draft.script);
  }

  private void read(List<ScriptLine> lines) {
    int at = 0;
    while (at < lines.size() && !problems.isFull()) {
      ScriptLine line = lines.get(at++);
      int firstRow = at;
      while (at < lines.size() && lines.get(at).isRow()) {
        at++;
      }
      limits.at(line);
      try {
        LineWords words = new LineWords(line.text());
        PictureBlock picture = new PictureBlock(lines.subList(firstRow, at), problems);
        step(line, words, picture);
        words.end();
        picture.end();
      } catch (BadInput e) {
        firstCause = firstCause.isEmpty() ? String.valueOf(e.getMessage()) : firstCause;
        problems.add(line.place(), String.valueOf(e.getMessage()));
      }
    }
  }

  private void step(ScriptLine line, LineWords words, PictureBlock picture) {
    String word = words.next("a step");
    String keyword = Spelling.keyword(word);
    if (!KEYWORDS.contains(keyword)) {
      throw new BadInput(Spelling.unknown(word, "a step", KEYWORDS));
    }
    if (question != null) {
      inQuestion(question, keyword, words, picture);
      return;
    }
    switch (keyword) {
      case "models" -> words.rest("a model");
      case "clause" -> words.rest("a clause").forEach(this::clause);
      case "needs" -> draft.needs.addAll(NeedsParser.read(words, draft.profile));
      case "expect" -> observe(line, expectations.expect(words, picture));
      case "given" -> given(line, expectations.expect(words, picture));
      case "keep" -> observe(line, expectations.keep(words));
      case "record" -> observe(line, expectations.record(words));
      case "question" -> question(line, words);
      case "end" ->
          throw new BadInput("This \"end\" closes no \"repeat\", \"for\" or \"question\".");
      case "reading", "or" ->
          throw new BadInput("A reading belongs between \"question\" and \"end\".");
      default -> steps.add(new ScriptStep(line, actions.read(keyword, words)));
    }
  }

  private void inQuestion(
      QuestionBlock open, String keyword, LineWords words, PictureBlock picture) {
    switch (keyword) {
      case "reading" -> open.reading(Spelling.keyword(words.next("the reading's name")));
      case "expect" -> open.expect(expectations.expect(words, picture));
      case "or" -> open.or();
      case "end" -> {
        question = null;
        open.end();
      }
      default ->
          throw new BadInput("Only \"reading\", \"or\" and \"expect\" lines go inside a question.");
    }
  }

  private void observe(ScriptLine line, Expectation expectation) {
    observes = true;
    steps.add(new ScriptStep(line, execution -> execution.add(expectation.check(execution))));
  }

  private void clause(String word) {
    // Not held to the clause list: a user's script may cite the user's own requirements.
    String id = word.toLowerCase(Locale.ROOT);
    if (!draft.clauses.contains(id)) {
      if (draft.clauses.size() == MOST_CLAUSES) {
        throw new BadInput("A case may cite " + MOST_CLAUSES + " clauses.");
      }
      draft.clauses.add(id);
    }
  }

  private void given(ScriptLine line, Expectation premise) {
    observe(
        line,
        execution -> {
          Check check = premise.check(execution);
          execution.questions.given(check);
          return check;
        });
  }

  private void question(ScriptLine line, LineWords words) {
    String clause = Spelling.keyword(words.next("a clause"));
    boolean continues = words.take("continues");
    QuestionBlock opened =
        new QuestionBlock(
            new OpenQuestion(clause, !continues && words.take("exhaustive")), continues);
    question = opened;
    observes = true;
    steps.add(new ScriptStep(line, opened::ask));
    clause(clause);
    String earlier = unanswered;
    unanswered = continues ? clause : "";
    if (!earlier.isEmpty() && !earlier.equals(clause)) {
      throw new BadInput("The question " + earlier + " continues, so it must be the next one.");
    }
  }
}
