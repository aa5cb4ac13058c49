package orrery.suites.script;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Case;

/** Reads scripts into cases, for one model at a time. */
public final class Scripts {
  private static final Map<String, List<ScriptLine>> PACKED = new ConcurrentHashMap<>();

  private Scripts() {}

  /**
   * The cases of a built-in suite's scripts that are for this model. Those that a user's profile
   * lacks something for are skipped, with the reason.
   */
  public static List<Case> builtIn(String suite, Profile profile) {
    InputProblems problems = new InputProblems();
    ScriptLimits limits = ScriptLimits.none();
    CaseReader reader = new CaseReader(profile, suite, "", problems, limits);
    for (String path : PackedFiles.list("scripts/" + suite)) {
      List<ScriptLine> lines =
          PACKED.computeIfAbsent(path, key -> ScriptLine.of(PackedFiles.read(key).orElseThrow()));
      reader.read(LoopExpansion.unroll(lines, Variables.of(profile), problems, limits));
    }
    reader.misfits.values().forEach(problems::add);
    problems.throwIfAny();
    return FontRefit.of(reader.cases, profile, unit -> builtIn(suite, unit));
  }

  /** A user's cases for one model. Throws {@link BadInput} with all that is wrong in the script. */
  public static List<Case> read(UserText script, Profile profile) {
    return read(script, List.of(profile), new ScriptLimits()).get(0);
  }

  /**
   * A user's cases for each of several models. A case with no {@code models} line is left out for a
   * model that lacks a command, output, key or screen area that it names, unless all of them do.
   */
  public static List<List<Case>> read(
      UserText script, List<Profile> profiles, ScriptLimits limits) {
    try {
      return readWithin(script, profiles, limits);
    } catch (ScriptLimits.Exceeded e) {
      throw new BadInput(
          e.getMessage() + (profiles.size() > 1 ? " With --model, only one model counts." : ""));
    }
  }

  private static List<List<Case>> readWithin(
      UserText script, List<Profile> profiles, ScriptLimits limits) {
    InputProblems problems = new InputProblems();
    List<ScriptLine> lines = ScriptLine.of(script);
    if (lines.isEmpty()) {
      throw new BadInput(script.name() + ":1: there is no case in this script.");
    }
    // Unrolling is quick, so a script with too many lines is refused before any is parsed.
    List<List<ScriptLine>> unrolled =
        profiles.stream()
            .map(each -> LoopExpansion.unroll(lines, Variables.of(each), problems, limits))
            .toList();
    List<CaseReader> readers = new ArrayList<>();
    for (int i = 0; i < profiles.size(); i++) {
      CaseReader reader =
          new CaseReader(profiles.get(i), stem(script.name()), script.name(), problems, limits);
      reader.read(unrolled.get(i));
      readers.add(reader);
    }
    Set<String> fitting =
        readers.stream().flatMap(r -> r.cases.stream()).map(Case::id).collect(Collectors.toSet());
    Set<String> told = new HashSet<>(fitting);
    for (CaseReader reader : readers) {
      reader.misfits.forEach(
          (id, misfit) -> {
            if (told.add(id)) {
              problems.add(misfit);
            }
          });
    }
    problems.throwIfAny();
    return IntStream.range(0, profiles.size())
        .mapToObj(
            i -> FontRefit.of(readers.get(i).cases, profiles.get(i), unit -> read(script, unit)))
        .toList();
  }

  /** Whether a case comes from a script, so that it sends exactly its {@link Case#sends}. */
  public static boolean isScripted(Case each) {
    return each instanceof ScriptCase || each instanceof UnfitCase;
  }

  private static String stem(String path) {
    String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }
}
