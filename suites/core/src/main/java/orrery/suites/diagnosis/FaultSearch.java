package orrery.suites.diagnosis;

import java.util.Collections;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import orrery.fixtures.fault.Suspect;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/**
 * Builds up, a fault at a time, an emulator that fails as the unit did. A fault is taken on only if
 * the emulator then still passes what the unit passed.
 */
final class FaultSearch {
  // Work is counted, not timed, so that a run gives the same causes on any computer.
  private static final long MOST_WORK = 80_000;
  private static final int MOST_FRUITLESS = 10;
  private static final int MOST_LOOSE_FITS = 4;
 private static final int FEW = 2;

  private final Evidence evidence;
  private final Replicas replicas;
  private final List<CaseEvidence> runnable;
  private final List<Suspect> taken = new ArrayList<>();
  private final Set<String> refuted = new HashSet<>();
  private final Map<CaseEvidence, Likeness> likeness = new HashMap<>();
  private final List<CaseEvidence> fruitless = new ArrayList<>();

  FaultSearch(Evidence evidence) {
    this.evidence = evidence;
    this.replicas = new Replicas(evidence);
    this.runnable = evidence.cases().stream().filter(each -> each.source.isPresent()).toList();
  }

  /** The failed cases that an emulator with no fault fails too. */
  Trial withoutFaults() {
    return replay(List.of(), runnable.stream().filter(CaseEvidence::failed).toList(), false)
        .orElse(new Trial(List.of(), List.of(), List.of()));
  }

  /** Tries faults that are known to be there. Nothing, if a case that passed says otherwise. */
  Optional<Trial> confirm(List<Suspect> faults) {
    return trial(faults, false);
  }

  /** Keeps a trial's faults in the emulator from now on. */
  void take(Trial trial) {
    taken.addAll(trial.faults());
    trial.alike().forEach(each -> likeness.put(each, Likeness.FAILS_ALIKE));
    trial.otherwise().forEach(each -> likeness.put(each, Likeness.FAILS_OTHERWISE));
  }

  boolean isReproduced(CaseEvidence each) {
    return likeness(each) == Likeness.FAILS_ALIKE;
  }

  /**
   * The faults that best explain one more of these cases: several if they do so equally, and none
   * once nothing more can be found.
   */
  List<Trial> next(List<CaseEvidence> open, List<Suspect> suspects) {
    while (fruitless.size() < MOST_FRUITLESS && hasTime()) {
      Optional<CaseEvidence> probe =
          open.stream()
              .filter(
                  each ->
                      each.source.isPresent() && !isReproduced(each) && !fruitless.contains(each))
              .min(
                  Comparator.comparing(this::likeness)
                      .thenComparingLong(this::triedAlike)
                      .thenComparingInt(each -> CaseEvidence.work(each.result)));
      if (probe.isEmpty()) {
        break;
      }
      List<Trial> best = explain(probe.get(), suspects);
      fruitless.add(probe.get());
      if (!best.isEmpty()) {
        fruitless.removeIf(best.get(0).alike()::contains);
        return best;
      }
    }
    return List.of();
  }

  /** A case like one that nothing explained probably has the same cause, so others go first. */
  private long triedAlike(CaseEvidence each) {
    return fruitless.stream()
        .filter(
            tried ->
                tried.result.suite().equals(each.result.suite())
                    || tried.factors.stream().anyMatch(each.factors::contains))
        .count();
  }

  /** The faults that reproduce one case, and of those the ones that reproduce most. */
  List<Trial> explain(CaseEvidence probe, List<Suspect> suspects) {
    List<Suspect> fits = new ArrayList<>();
    List<Suspect> looseFits = new ArrayList<>();
    for (Suspect suspect : suspects) {
      if (hasTime() && !refuted.contains(suspect.name()) && mayFail(suspect, probe)) {
        Likeness result = replicas.with(plus(List.of(suspect))).run(probe);
        if (result == Likeness.FAILS_ALIKE) {
          fits.add(suspect);
        } else if (result == Likeness.FAILS_OTHERWISE && likeness(probe) == Likeness.SOUND) {
          // A fresh emulator lacks what earlier cases left behind, which a replay will supply.
          looseFits.add(suspect);
        }
      }
    }
    List<Trial> trials = trials(fits);
    if (trials.isEmpty()) {
      trials = trials(looseFits.stream().sorted(Comparator.comparing(suspect -> !probe.factors.contains(suspect.part()) && Collections.disjoint(probe.factors, suspect.commands()))).limit(MOST_LOOSE_FITS).toList());
    }
    int best = trials.stream().mapToInt(Trial::score).max().orElse(0);
    return trials.stream().filter(trial -> trial.score() == best).toList();
  }

  private List<Trial> trials(List<Suspect> suspects) {
    List<Trial> trials = new ArrayList<>();
    for (Suspect suspect : suspects) {
      Optional<Trial> trial = trial(List.of(suspect), true).filter(Trial::reproduces);
      if (takesParameters(suspect) && trial.filter(found -> !leavesAny(found)).isEmpty()) {
        Stream<Trial> others =
            replicas.otherRangeReadings(suspect).stream()
                .flatMap(reading -> trial(List.of(suspect, reading), true).stream());
        trial =
            Stream.concat(trial.stream(), others.filter(Trial::reproduces))
                .max(Comparator.comparingInt(Trial::score));
      }
      trial.ifPresentOrElse(trials::add, () -> refuted.add(suspect.name()));
    }
    return trials;
  }

  /**
   * Tries faults on the cases that they touch. If that leaves something unexplained, the other
   * cases may have left the unit in a state that matters, so the whole run is repeated.
   */
  private Optional<Trial> trial(List<Suspect> faults, boolean mayGiveUp) {
    List<CaseEvidence> touched =
        runnable.stream()
            .filter(each -> each.failed() || (passedAnything(each) && reaches(faults, each)))
            .toList();
    Optional<Trial> quick = replay(faults, touched, mayGiveUp);
    // A defect that was seen directly is not given up on the word of a partial replay.
    boolean partly = quick.map(found -> leavesAny(found) && (!found.alike().isEmpty() || found.otherwise().size() <= FEW)).orElse(!mayGiveUp);
    return partly && hasTime() ? replay(faults, runnable, false) : quick;
  }

  /** Whether a failed case that a trial's fault reaches is still not reproduced. */
  private boolean leavesAny(Trial trial) {
    return runnable.stream()
        .anyMatch(
            each ->
                each.failed()
                    && reaches(trial.faults(), each)
                    && !isReproduced(each)
                    && !trial.alike().contains(each));
  }

  private static boolean takesParameters(Suspect suspect) {
    return suspect.fault().command().filter(command -> command.length() > 0).isPresent();
  }

  /** Runs cases in their order on one emulator. Nothing, if it fails one that the unit passed. */
  private Optional<Trial> replay(
      List<Suspect> faults, List<CaseEvidence> cases, boolean mayGiveUp) {
    Replicas.Replica replica = replicas.with(plus(faults));
    Trial trial = new Trial(faults, new ArrayList<>(), new ArrayList<>());
    int failuresLeft = (int) cases.stream().filter(CaseEvidence::failed).count();
    for (CaseEvidence each : cases) {
      if (mayGiveUp
          && (!hasTime() || (trial.otherwise().size() > FEW && trial.alike().size() + failuresLeft < 2 * trial.otherwise().size()))) {
        return Optional.empty();
      }
      Likeness result = replica.run(each);
      failuresLeft -= each.failed() ? 1 : 0;
      if (result == Likeness.CONTRADICTS) {
        return Optional.empty();
      }
      if (result != likeness(each) && result != Likeness.SOUND) {
        (result == Likeness.FAILS_ALIKE ? trial.alike() : trial.otherwise()).add(each);
      }
    }
    return Optional.of(trial);
  }

  private static boolean passedAnything(CaseEvidence each) {
    return each.result.checks().stream().anyMatch(check -> check.verdict() == Verdict.PASS);
  }

  private boolean mayFail(Suspect suspect, CaseEvidence probe) {
    return taken.stream().noneMatch(each -> each.name().equals(suspect.name()))
        && reaches(List.of(suspect), probe)
        && onlySense(suspect)
            .map(sense -> probe.failures.stream().anyMatch(check -> check.sense() == sense))
            .orElse(true);
  }

  private boolean reaches(List<Suspect> faults, CaseEvidence each) {
    return faults.stream().anyMatch(fault -> couldChange(fault, each));
  }

  private boolean couldChange(Suspect suspect, CaseEvidence each) {
    if (!suspect.commands().isEmpty()) {
      return suspect.commands().stream()
          .anyMatch(
              name ->
                  evidence.profile().commands().named(name).map(each::mayHaveHeard).orElse(true));
    }
    if (suspect.part().equals(Suspect.I2C_TIMING)) {
      return each.overI2c;
    }
    if (suspect.part().startsWith("key ")) {
      return each.factors.contains(suspect.part());
    }
    return onlySense(suspect)
        .map(
            sense ->
                each.result.checks().stream()
                    .anyMatch(check -> check.sense() == sense && check.wasObserved()))
        .orElse(true);
  }

  private static Optional<Sense> onlySense(Suspect suspect) {
    return suspect.part().equals(Suspect.GLASS)
        ? Optional.of(Sense.SCREEN)
        : Optional.of(Sense.GPO).filter(any -> suspect.part().startsWith("GPO "));
  }

  private Likeness likeness(CaseEvidence each) {
    return likeness.getOrDefault(each, Likeness.SOUND);
  }

  private List<Suspect> plus(List<Suspect> more) {
    return Stream.concat(taken.stream(), more.stream()).toList();
  }

  private boolean hasTime() {
    return replicas.work() < MOST_WORK;
  }
}
