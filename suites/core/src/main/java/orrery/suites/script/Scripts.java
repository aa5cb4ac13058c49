package orrery.suites.script;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.bench.Case;

/** Reads scripts into cases, for one model at a time. */
public final class Scripts {
  private static final Pattern CASE_NAME = Pattern.compile("[\\p{L}\\p{N}_.-]{1,200}");
  private static final Map<String, List<ScriptLine>> PACKED = new ConcurrentHashMap<>();

  private Scripts() {}

  /** The cases of a built-in suite's scripts that are for this model. */
  public static List<Case> builtIn(String suite, Profile profile) {
    InputProblems problems = new InputProblems();
    Reader reader = new Reader(profile, suite, "", problems);
    for (String path : PackedFiles.list("scripts/" + suite)) {
      reader.read(
          PACKED.computeIfAbsent(path, key -> ScriptLine.of(PackedFiles.read(key).orElseThrow())));
    }
    reader.misfits.values().forEach(problems::add);
    problems.throwIfAny();
    return reader.cases;
  }

  /** A user's cases for one model. Throws {@link BadInput} with all that is wrong in the script. */
  public static List<Case> read(UserText script, Profile profile) {
    return read(script, List.of(profile)).get(0);
  }

  /**
   * A user's cases for each of several models. A case with no {@code models} line is left out for a
   * model that lacks a command, output, key or screen area that it names, unless all of them do.
   */
  public static List<List<Case>> read(UserText script, List<Profile> profiles) {
    InputProblems problems = new InputProblems();
    List<ScriptLine> lines = ScriptLine.of(script);
    if (lines.isEmpty()) {
      throw new BadInput(script.name() + ":1: there is no case in this script.");
    }
    List<Reader> readers = new ArrayList<>();
    for (Profile profile : profiles) {
      Reader reader = new Reader(profile, stem(script.name()), script.name(), problems);
      reader.read(lines);
      readers.add(reader);
    }
    Set<String> fitting =
        readers.stream().flatMap(r -> r.cases.stream()).map(Case::id).collect(Collectors.toSet());
    Set<String> told = new HashSet<>(fitting);
    for (Reader reader : readers) {
      reader.misfits.forEach(
          (id, misfit) -> {
            if (told.add(id)) {
              problems.add(misfit);
            }
          });
    }
    problems.throwIfAny();
    return readers.stream().map(reader -> List.copyOf(reader.cases)).toList();
  }

  /** Whether a case comes from a script, so that it sends exactly its {@link Case#sends}. */
  public static boolean isScripted(Case each) {
    return each instanceof ScriptCase;
  }

  private static String stem(String path) {
    String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** Splits unrolled lines into cases. */
  private static final class Reader {
    private final Profile profile;
    private final String suite;
    private final String script;
    private final InputProblems problems;
    private final List<Case> cases = new ArrayList<>();
    private final Map<String, BadInput> misfits = new LinkedHashMap<>();
    private final Map<String, ScriptLine> seen = new HashMap<>();

    Reader(Profile profile, String suite, String script, InputProblems problems) {
      this.profile = profile;
      this.suite = suite;
      this.script = script;
      this.problems = problems;
    }

    void read(List<ScriptLine> source) {
      List<ScriptLine> lines = LoopExpansion.unroll(source, Variables.of(profile), problems);
      int start = 0;
      for (int i = 1; i <= lines.size(); i++) {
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
        problems.add(
            head.place(), "Name the case with one word of letters, digits, - _ and . only.");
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
      InputProblems own = new InputProblems();
      ScriptCase read = new CaseParser(new CaseDraft(profile, script), own).parse(id, lines);
      try {
        own.throwIfAny();
        cases.add(read);
      } catch (BadInput e) {
        if (models.isPresent()) {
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
          for (String word :
              line.text().substring("models".length()).strip().split("[\\s,]+", -1)) {
            if (Spelling.keyword(word).equals(profile.id())) {
              ids.add(profile.id());
            } else {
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
}
