package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.Spelling;
import orrery.suites.bench.Need;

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
          "reading");

  private final CaseDraft draft;
  private final InputProblems problems;
  private final List<ScriptStep> steps = new ArrayList<>();
  private boolean observes;
  private @Nullable QuestionBlock question;

  CaseParser(CaseDraft draft, InputProblems problems) {
    this.draft = draft;
    this.problems = problems;
  }

  ScriptCase parse(String id, List<ScriptLine> lines) {
    int at = 1;
    while (at < lines.size()) {
      ScriptLine line = lines.get(at++);
      int firstRow = at;
      while (at < lines.size() && lines.get(at).isRow()) {
        at++;
      }
      try {
        LineWords words = new LineWords(line.text());
        PictureBlock picture = new PictureBlock(lines.subList(firstRow, at), problems);
        step(line, words, picture);
        words.end();
        picture.end();
      } catch (BadInput e) {
        problems.add(line.place(), String.valueOf(e.getMessage()));
      }
    }
    if (!observes && problems.isEmpty()) {
      problems.add(
          lines.get(0).place(),
          "This case checks and records nothing. Add an \"expect\" or a \"record\" line.");
    }
    return draft.finish(id, steps);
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
      case "needs" -> needs(words);
      case "expect" -> observe(line, ExpectationParser.expect(words, picture, draft));
      case "keep" -> observe(line, ExpectationParser.keep(words, draft));
      case "record" -> observe(line, ExpectationParser.record(words, draft));
      case "question" -> {
        QuestionBlock opened =
            new QuestionBlock(Spelling.keyword(words.next("a clause")), words.take("exhaustive"));
        question = opened;
        observes = true;
        steps.add(new ScriptStep(line, opened::ask));
        clause(opened.clause());
      }
      case "end" ->
          throw new BadInput("This \"end\" closes no \"repeat\", \"for\" or \"question\".");
      case "reading" -> throw new BadInput("A reading belongs between \"question\" and \"end\".");
      default -> steps.add(new ScriptStep(line, ActionParser.read(keyword, words, draft)));
    }
  }

  private void inQuestion(
      QuestionBlock open, String keyword, LineWords words, PictureBlock picture) {
    switch (keyword) {
      case "reading" -> open.reading(Spelling.keyword(words.next("the reading's name")));
      case "expect" -> open.expect(ExpectationParser.expect(words, picture, draft));
      case "end" -> {
        question = null;
        open.end();
      }
      default -> throw new BadInput("Only \"reading\" and \"expect\" lines go inside a question.");
    }
  }

  private void observe(ScriptLine line, Expectation expectation) {
    observes = true;
    steps.add(new ScriptStep(line, performance -> performance.add(expectation.check(performance))));
  }

  private void clause(String word) {
    // Not held to the clause list: a user's script may cite the user's own requirements.
    String id = word.toLowerCase(Locale.ROOT);
    if (!draft.clauses.contains(id)) {
      draft.clauses.add(id);
    }
  }

  private void needs(LineWords words) {
    do {
      draft.needs.add(
          switch (words.oneOf("a need", "serial", "i2c", "timed-keys", "factory-state")) {
            case "serial" -> Need.Plain.SERIAL;
            case "i2c" -> Need.Plain.I2C;
            case "timed-keys" -> Need.Plain.TIMED_KEYS;
            default -> Need.Plain.FACTORY_STATE;
          });
    } while (words.hasNext());
  }
}
