package orrery.suites.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.InputProblems;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.suites.bench.Case;
import orrery.suites.script.ScriptLimits;
import orrery.suites.script.Scripts;

/**
 * Which cases are asked for.
 *
 * @param suites built-in suites; with no suite and no script, all of them
 * @param globs patterns for case ids, with {@code *} and {@code ?}; none means every case
 */
public record CaseSelection(List<String> suites, List<Path> scripts, List<String> globs) {
  /** A case and the model that it is for. */
  public record Planned(Profile profile, Case each) {
    @Override
    public String toString() {
      return each.id() + " on " + profile.id();
    }
  }

  /** The models that these cases are for, in order. */
  static List<Profile> profilesOf(List<Planned> planned) {
    Map<String, Profile> profiles = new LinkedHashMap<>();
    planned.forEach(next -> profiles.putIfAbsent(next.profile().id(), next.profile()));
    return List.copyOf(profiles.values());
  }

  /** The cases that are planned for one model, in order. */
  public static List<Case> casesOf(List<Planned> planned, Profile profile) {
    return planned.stream()
        .filter(next -> next.profile().id().equals(profile.id()))
        .map(Planned::each)
        .toList();
  }

  /** The cases for these models. Throws {@link BadInput} with all that is wrong, or if none fit. */
  public List<Planned> plan(List<Profile> profiles) {
    InputProblems problems = new InputProblems();
    List<String> wanted = suites.stream().map(Spelling::keyword).toList();
    wanted.stream()
        .filter(suite -> !CaseCatalog.SUITES.contains(suite))
        .forEach(
            suite ->
                problems.add("--suite", Spelling.unknown(suite, "a suite", CaseCatalog.SUITES)));
    List<Planned> all = scripted(profiles, problems);
    problems.throwIfAny();
    for (Profile profile : scripts.isEmpty() || !suites.isEmpty() ? profiles : List.<Profile>of()) {
      CaseCatalog.of(profile, suites.isEmpty() ? CaseCatalog.SUITES : wanted)
          .forEach(each -> all.add(new Planned(profile, each)));
    }
    if (all.isEmpty()) {
      String names = profiles.stream().map(Profile::id).collect(Collectors.joining(", "));
      throw new BadInput("No case in what was asked for applies to " + names + ".");
    }
    return globs.isEmpty() ? all : matching(all);
  }

  private List<Planned> scripted(List<Profile> profiles, InputProblems problems) {
    List<Planned> planned = new ArrayList<>();
    Map<String, Path> owners = new HashMap<>();
    ScriptLimits limits = new ScriptLimits();
    for (Path script : new LinkedHashSet<>(scripts)) {
      try {
        List<List<Case>> cases = Scripts.read(UserText.read(script), profiles, limits);
        for (int i = 0; i < profiles.size(); i++) {
          for (Case each : cases.get(i)) {
            planned.add(new Planned(profiles.get(i), each));
            Path other = owners.put(each.id(), script);
            if (other != null && !other.equals(script)) {
              problems.add(
                  script.toString(), other + " has a case " + each.id() + " too. Rename one file.");
            }
          }
        }
      } catch (BadInput e) {
        problems.add(e);
      }
    }
    return planned;
  }

  private List<Planned> matching(List<Planned> all) {
    List<String> ids = all.stream().map(planned -> planned.each().id()).distinct().toList();
    Set<String> chosen = new HashSet<>();
    InputProblems problems = new InputProblems();
    for (String glob : globs) {
      Pattern pattern = pattern(glob);
      List<String> found = ids.stream().filter(id -> pattern.matcher(id).matches()).toList();
      if (found.isEmpty()) {
        problems.add("--case", Spelling.unknown(glob, "the id of a case in this run", ids));
      }
      chosen.addAll(found);
    }
    problems.throwIfAny();
    return all.stream().filter(planned -> chosen.contains(planned.each().id())).toList();
  }

  /** A glob as a pattern. One with no slash may leave out the suite. */
  public static Pattern pattern(String glob) {
    List<String> parts = Stream.of(glob.split("\\*+", -1)).map(CaseSelection::starless).toList();
    StringBuilder body = new StringBuilder(glob.contains("/") ? "" : "(?:[^/]*/)?");
    body.append(parts.get(0));
    for (int i = 1; i < parts.size(); i++) {
      // A part between stars takes its first fit and keeps it. Trying every other too would take
      // time that grows with the power of their number.
      body.append(i < parts.size() - 1 ? "(?>.*?" + parts.get(i) + ")" : ".*" + parts.get(i));
    }
    return Pattern.compile(body.toString(), Pattern.CASE_INSENSITIVE);
  }

  private static String starless(String part) {
    return Stream.of(part.split("\\?", -1)).map(Pattern::quote).collect(Collectors.joining("."));
  }
}
