package orrery.suites.fidelity.audit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Unit;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.diagnosis.Diagnosis;
import orrery.suites.run.EmulatedUnit;
import orrery.suites.session.SessionPolicy;

/** Tests diagnosis: makes whole runs on units with known faults, and asks for the causes. */
public final class DiagnosisAudit {
  private static final SessionPolicy POLICY = SessionPolicy.standard();

  private final Profile profile;
  private final List<Case> cases;

  /** A run on a faulty unit. */
  private record FaultyRun(Unit unit, List<CaseResult> results) {}

  /** The causes that were found for a unit with these faults. */
  public record Finding(String model, List<Suspect> faults, List<Cause> causes) {
    /** Whether there is a cause for each fault that names its command or part, and no other. */
    boolean isRight() {
      return causes.size() == faults.size()
          && faults.stream()
              .allMatch(fault -> causes.stream().anyMatch(cause -> names(cause, fault)))
          && causes.stream()
              .allMatch(cause -> faults.stream().anyMatch(fault -> names(cause, fault)));
    }

    /** Whether the cause that a reader sees first names the command or part. */
    boolean leadsRightly() {
      return !causes.isEmpty() && names(causes.get(0), faults.get(0));
    }

    private List<String> failed() {
      return causes.stream().flatMap(cause -> cause.cases().stream()).toList();
    }
  }

  /**
   * One fault's diagnosis.
   *
   * @param withheld the diagnosis of the same run, when the emulator may not try that fault
   */
  public record Single(Finding found, Finding withheld) {}

  public DiagnosisAudit(Profile profile, List<Case> cases) {
    this.profile = profile;
    this.cases = cases;
  }

  /** Nothing, if the fault fails no case of a whole run. */
  public Optional<Single> single(Suspect fault) {
    List<Suspect> faults = List.of(fault);
    return run(faults)
        .map(
            run ->
                new Single(
                    diagnose(faults, run, any -> true),
                    diagnose(faults, run, other -> !other.name().equals(fault.name()))))
        .filter(single -> !single.found().causes().isEmpty());
  }

  /** The diagnosis of a unit with several faults; it has no cause if the unit never answers. */
  public Finding together(List<Suspect> faults) {
    return run(faults)
        .map(run -> diagnose(faults, run, any -> true))
        .orElse(new Finding(profile.id(), faults, List.of()));
  }

  /**
   * So many seeded pairs of unrelated faults: they spoil different commands and parts, and each
   * alone fails a case that the other does not.
   */
  public static List<List<Suspect>> pairs(List<Single> singles, int count, long seed) {
    List<List<Suspect>> pairs = new ArrayList<>();
    for (int i = 0; i < singles.size(); i++) {
      for (int j = 0; j < i; j++) {
        Finding one = singles.get(i).found();
        Finding other = singles.get(j).found();
        if (!related(one.faults().get(0), other.faults().get(0))
            && !one.failed().containsAll(other.failed())
            && !other.failed().containsAll(one.failed())) {
          pairs.add(List.of(one.faults().get(0), other.faults().get(0)));
        }
      }
    }
    Collections.shuffle(pairs, new Random(seed));
    return pairs.stream().limit(count).toList();
  }

  private Optional<FaultyRun> run(List<Suspect> faults) {
    EmulatedUnit unit =
        new EmulatedUnit(
            profile, faults.stream().map(Suspect::fault).toList(), POLICY, false, rig -> rig);
    List<CaseResult> results = new ArrayList<>();
    try {
      unit.session();
    } catch (RigFailure neverAnswers) {
      return Optional.empty();
    }
    try {
      for (Case each : cases) {
        results.add(unit.session(each).run(each));
        if (!unit.session(each).stopped().isEmpty()) {
          break;
        }
      }
    } catch (RigFailure silentOnTheOtherLink) {
      // A run would stop here too, and be diagnosed as far as it went.
    }
    return Optional.of(new FaultyRun(unit.session().unit(), results));
  }

  private Finding diagnose(List<Suspect> faults, FaultyRun run, Predicate<Suspect> mayTry) {
    return new Finding(
        profile.id(),
        faults,
        Diagnosis.causes(profile, run.unit(), POLICY.seed(), run.results(), cases, mayTry));
  }

  private static boolean related(Suspect one, Suspect other) {
    return (!one.part().isEmpty() && one.part().equals(other.part()))
        || !Collections.disjoint(one.commands(), other.commands());
  }

  private static boolean names(Cause cause, Suspect fault) {
    return List.of(cause.part().split(" or ")).stream()
            .anyMatch(part -> !part.isEmpty() && part.equals(fault.part()))
        || !Collections.disjoint(cause.commands(), fault.commands());
  }
}
