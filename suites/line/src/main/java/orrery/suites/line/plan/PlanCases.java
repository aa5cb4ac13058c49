package orrery.suites.line.plan;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Hazard;
import orrery.suites.bench.Case;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.run.CaseCatalog;
import orrery.suites.run.CaseSelection;
import orrery.suites.script.ScriptLimits;
import orrery.suites.script.Scripts;

/** The cases that a plan can choose from: those of its own scripts, and the built-in ones. */
final class PlanCases {
  // Each is tried on every case, of which there may be thousands.
  private static final int MOST_PATTERNS = 1000;
  private static final int MOST_SUGGESTIONS = 10;

  private final Profile profile;
  private final List<UserText> scripts = new ArrayList<>();
  private final List<Case> own = new ArrayList<>();
  private final Map<String, List<Case>> suites = new HashMap<>();
  private final Set<String> chosen = new HashSet<>();
  private final Set<String> globs = new HashSet<>();
  private final Set<Case> rated = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Path> scriptFiles = new HashSet<>();
  private final ScriptLimits limits = new ScriptLimits();
  private boolean incomplete;
  private int unknown;

  /** A built-in plan has no path. */
  PlanCases(YamlField names, Optional<Path> plan, Profile profile) {
    this.profile = profile;
    for (YamlField name : names.items()) {
      incomplete |= name.as(text -> own.addAll(read(text, plan))).isEmpty();
    }
  }

  private List<Case> read(String name, Optional<Path> plan) {
    Optional<Path> beside = plan.map(path -> Plan.resolve(path.resolveSibling(""), name));
    if (beside.isPresent() && !scriptFiles.add(beside.get().toAbsolutePath().normalize())) {
      return List.of();
    }
    // So that a copy of a built-in plan works wherever it is put.
    Optional<UserText> packed =
        name.matches("[a-z]+\\.hil") && beside.filter(Files::exists).isEmpty()
            ? PackedFiles.read("plans/" + name)
            : Optional.empty();
    UserText script =
        packed
            .map(found -> new UserText("suites/" + found.name(), found.text()))
            .orElseGet(() -> UserText.read(beside.orElseThrow()));
    scripts.add(script);
    return Scripts.read(script, List.of(profile), limits).get(0);
  }

  List<UserText> scripts() {
    return scripts;
  }

  /** The cases that a step's patterns match, less any that an earlier step has. */
  List<Case> choose(YamlField patterns) {
    if (patterns.required().isList() && patterns.items().isEmpty()) {
      patterns.problem("Name at least one case.");
    }
    List<Case> cases = new ArrayList<>();
    for (YamlField pattern : patterns.items()) {
      pattern.as(this::matching).ifPresent(cases::addAll);
    }
    cases.removeIf(each -> !chosen.add(each.id()));
    return cases;
  }

  /** Nothing for a pattern that was seen before, since its cases are chosen already. */
  private List<Case> matching(String glob) {
    if (globs.size() > MOST_PATTERNS || !globs.add(glob)) {
      return List.of();
    }
    if (globs.size() > MOST_PATTERNS) {
      throw new BadInput("This is too large. A plan may have 1,000 different ids and patterns.");
    }
    Matcher id = CaseSelection.pattern(glob).matcher("");
    List<Case> found =
        candidates(glob.contains("/") ? glob.substring(0, glob.indexOf('/')) : "*")
            .filter(each -> id.reset(each.id()).matches())
            .toList();
    if (found.isEmpty() && !incomplete) {
      List<String> ids =
          unknown++ < MOST_SUGGESTIONS ? candidates("*").map(Case::id).toList() : List.of();
      throw new BadInput(Spelling.unknown(glob, "a case for " + profile, ids));
    }
    found.stream().filter(rated::add).forEach(this::requireRestorable);
    return found;
  }

  /** Reading a suite takes time that a unit would wait for, so only those that match are read. */
  private Stream<Case> candidates(String suiteGlob) {
    return Stream.concat(
        own.stream(),
        CaseCatalog.SUITES.stream()
            .filter(CaseSelection.pattern(suiteGlob).asMatchPredicate())
            .map(name -> suites.computeIfAbsent(name, key -> CaseCatalog.of(profile, List.of(key))))
            .flatMap(List::stream));
  }

  private void requireRestorable(Case each) {
    HazardAnalysis analysis = HazardAnalysis.of(each.sends(), profile);
    if (analysis.hazard().exceeds(Hazard.RESTORABLE)) {
      throw new BadInput(
          "%s changes a unit for good (%s), which in a plan only \"provision\" may do."
              .formatted(each.id(), analysis.cause()));
    }
  }
}
