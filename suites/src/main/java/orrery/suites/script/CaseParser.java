package orrery.suites.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Problems;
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

  private final Draft draft;
  private final Problems problems;
  private final List<Step> steps = new ArrayList<>();
  private boolean observes;
  private @Nullable OpenQuestion question;

  CaseParser(Draft draft, Problems problems) {
    this.draft = draft;
    this.problems = problems;
  }

  ScriptCase parse(String id, List<Line> lines) {
    int at = 1;
    while (at < lines.size()) {
      Line line = lines.get(at++);
      int firstRow = at;
      while (at < lines.size() && lines.get(at).isRow()) {
        at++;
      }
      try {
        Words words = new Words(line.text());
        Picture picture = new Picture(lines.subList(firstRow, at), problems);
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

  private void step(Line line, Words words, Picture picture) {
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
      case "expect" -> observe(line, Expectations.expect(words, picture, draft));
      case "keep" -> observe(line, Expectations.keep(words, draft));
      case "record" -> observe(line, Expectations.record(words, draft));
      case "question" -> {
        OpenQuestion opened =
            new OpenQuestion(Spelling.keyword(words.next("a clause")), words.take("exhaustive"));
        question = opened;
        observes = true;
        steps.add(new Step(line, opened::ask));
        clause(opened.clause());
      }
      case "end" ->
          throw new BadInput("This \"end\" closes no \"repeat\", \"for\" or \"question\".");
      case "reading" -> throw new BadInput("A reading belongs between \"question\" and \"end\".");
      default -> steps.add(new Step(line, Actions.read(keyword, words, draft)));
    }
  }

  private void inQuestion(OpenQuestion open, String keyword, Words words, Picture picture) {
    switch (keyword) {
      case "reading" -> open.reading(Spelling.keyword(words.next("the reading's name")));
      case "expect" -> open.expect(Expectations.expect(words, picture, draft));
      case "end" -> {
        question = null;
        open.end();
      }
      default -> throw new BadInput("Only \"reading\" and \"expect\" lines go inside a question.");
    }
  }

  private void observe(Line line, Expectation expectation) {
    observes = true;
    steps.add(new Step(line, performance -> performance.add(expectation.check(performance))));
  }

  private void clause(String word) {
    // Not held to the clause list: a user's script may cite the user's own requirements.
    String id = word.toLowerCase(Locale.ROOT);
    if (!draft.clauses.contains(id)) {
      draft.clauses.add(id);
    }
  }

  private void needs(Words words) {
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
