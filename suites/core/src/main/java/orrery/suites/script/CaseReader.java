package orrery.suites.script;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.bench.Case;
import orrery.suites.script.ScriptLimits.Measure;

/** Splits unrolled lines into cases. */
final class CaseReader {
  private static final Pattern CASE_NAME = Pattern.compile("[\\p{L}\\p{N}_.-]{1,200}");
  // In a models line, it stands for every profile that has keys.
  private static final String WITH_KEYPAD = "any-with-keypad";
  private static final int MANY_MISFITS = 20;

  private final Profile profile;
  private final String suite;
  private final String script;
  private final InputProblems problems;
  private final ScriptLimits limits;
  final List<Case> cases = new ArrayList<>();
  final Map<String, BadInput> misfits = new LinkedHashMap<>();
  private final Map<String, ScriptLine> seen = new HashMap<>();

  CaseReader(
      Profile profile, String suite, String script, InputProblems problems, ScriptLimits limits) {
    this.limits = limits;
    this.profile = profile;
    this.suite = suite;
    this.script = script;
    this.problems = problems;
  }

  void read(List<ScriptLine> lines) {
    int start = 0;
    for (int i = 1; i <= lines.size() && !problems.isFull(); i++) {
      if (i == lines.size() || lines.get(i).keyword().equals("case")) {
        readCase(lines.subList(start, i));
        start = i;
      }
    }
  }

  private void readCase(List<ScriptLine> lines) {
    ScriptLine head = lines.get(0);
    if (!head.keyword().equals("case")) {
      problems.add(head.place(), "A script starts with a line \"case NAME\".");
      return;
    }
    String name = head.text().substring("case".length()).strip();
    if (!CASE_NAME.matcher(name).matches()) {
      problems.add(head.place(), "Name the case with one word of letters, digits, - _ and . only.");
    }
    Optional<Set<String>> models = models(lines);
    if (models.filter(ids -> !ids.contains(profile.id())).isPresent()) {
      return;
    }
    ScriptLine earlier = seen.put(name, head);
    if (earlier != null) {
      problems.add(
          head.place(), "There is already a case \"" + name + "\", at " + earlier.place() + ".");
    }
    String id = suite + "/" + name;
    // A misfit may fit another model, so it cannot end the reading, but many must not prolong it.
    InputProblems own = misfits.size() < MANY_MISFITS ? new InputProblems() : new InputProblems(1);
    limits.at(head);
    limits.spend(Measure.CASES, 1);
    CaseParser parser = new CaseParser(new CaseDraft(profile, script), own, limits);
    Case read = parser.parse(id, lines);
    try {
      own.throwIfAny();
      cases.add(read);
    } catch (BadInput e) {
      if (script.isEmpty() && !Profiles.isBuiltIn(profile)) {
        cases.add(parser.misfit(id));
      } else if (models.isPresent()) {
        problems.add(e);
      } else {
        misfits.put(id, e);
      }
    }
  }

  private Optional<Set<String>> models(List<ScriptLine> lines) {
    Set<String> ids = new HashSet<>();
    for (ScriptLine line : lines) {
      if (line.keyword().equals("models")) {
        for (String word : line.text().substring("models".length()).strip().split("[\\s,]+", -1)) {
          if (Spelling.keyword(word).equals(profile.id())) {
            ids.add(profile.id());
          } else if (Spelling.keyword(word).equals(WITH_KEYPAD)) {
            ids.add(profile.keys().isEmpty() ? WITH_KEYPAD : profile.id());
          } else if (!problems.isFull()) {
            Profiles.idOf(word)
                .ifPresentOrElse(
                    ids::add,
                    () ->
                        problems.add(
                            line.place(), Spelling.unknown(word, "a model", Profiles.ids())));
          }
        }
      }
    }
    return ids.isEmpty() ? Optional.empty() : Optional.of(ids);
  }
}
