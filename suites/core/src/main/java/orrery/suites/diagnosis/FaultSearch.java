package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/**
 * Builds up, a fault at a time, an emulator that fails as the unit did. A fault is taken on only if
 * the emulator then still passes what the unit passed.
 */
final class FaultSearch {
  // Work is counted, not timed, so that a run gives the same causes on any computer.
  private static final long MOST_WORK = 70_000;
  private static final int MOST_FRUITLESS = 10;
  private static final int MOST_LOOSE_FITS = 4;
  private static final int FEW = 2;

  private final Replicas replicas;
  private final List<CaseEvidence> runnable;
  private final FaultReach reach;
  private final List<Suspect> taken = new ArrayList<>();

  // The names of the faults that have been taken on or ruled out.
  private final Set<String> done = new HashSet<>();
  private final Map<CaseEvidence, Likeness> likeness = new HashMap<>();
  private final List<CaseEvidence> fruitless = new ArrayList<>();

  FaultSearch(Evidence evidence) {
    this.replicas = new Replicas(evidence);
    this.reach = new FaultReach(evidence);
    this.runnable = evidence.cases().stream().filter(each -> each.source.isPresent()).toList();
  }

  /** The failed cases that an emulator with no fault fails too. */
  Trial withoutFaults() {
    return take(new Trial(List.of(), List.of(), List.of()));
  }

  /**
   * Tries a symptom's faults. Nothing, if a case that passed says otherwise. A command that takes
   * too few bytes may be one that the unit lacks, so it is also tried as doing nothing.
   */
  Optional<Trial> confirm(Symptom symptom, Predicate<Suspect> mayTry) {
    List<Suspect> seeded = symptom.seeded();
    Optional<Trial> obeyed = trial(seeded, false);
    Optional<Trial> lacked =
        symptom
            .misframed()
            .filter(command -> seeded.get(0).fault().row(command).length() < command.length())
            .filter(any -> obeyed.map(this::leavesAny).orElse(true))
            .map(Faults::ignoring)
            .filter(mayTry)
            .flatMap(ignored -> trial(List.of(seeded.get(0), ignored), false));
    return Stream.concat(obeyed.stream(), lacked.stream())
        .reduce((first, second) -> second.score() > first.score() ? second : first);
  }

  /**
   * Keeps a trial's faults in the emulator from now on, and gives all that they account for. Cases
   * that the trial left out are run too, so that no later fault gets the credit for them.
   */
  Trial take(Trial trial) {
    taken.addAll(trial.faults());
    trial.faults().forEach(fault -> done.add(fault.name()));
    note(trial);
    Predicate<CaseEvidence> left = each -> each.failed() && likeness(each) == Likeness.SOUND;
    Optional<Trial> more =
        replay(List.of(), left.or(each -> reach.outlasts(trial.faults(), each)), false);
    more.ifPresent(this::note);
    return more.map(trial::plus).orElse(trial);
  }

  private void note(Trial trial) {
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
                      each.source.isPresent()
                          && each.showsHowItFailed()
                          && !isReproduced(each)
                          && !fruitless.contains(each))
              .min(
                  Comparator.comparing(this::likeness)
                      .thenComparingLong(this::triedAlike)
                      .thenComparingInt(each -> CaseEvidence.work(each.result)));
      if (probe.isEmpty()) {
        break;
      }
      List<Trial> best = explain(probe.get(), suspects, true);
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
  List<Trial> explain(CaseEvidence probe, List<Suspect> suspects, boolean evenLoosely) {
    if (replicas.with(taken).run(probe) == Likeness.FAILS_ALIKE) {
      return List.of();
    }
    // What a case itself uses is likelier than what prepares every case, and there is less of it.
    Predicate<Suspect> own = suspect -> FaultReach.isUsedBy(suspect, probe);
    List<Trial> best = screen(probe, suspects.stream().filter(own).toList(), evenLoosely);
    return best.isEmpty()
        ? screen(probe, suspects.stream().filter(own.negate()).toList(), evenLoosely)
        : best;
  }

  private List<Trial> screen(CaseEvidence probe, List<Suspect> suspects, boolean evenLoosely) {
    List<Suspect> fits = new ArrayList<>();
    List<Suspect> looseFits = new ArrayList<>();
    for (Suspect suspect : suspects) {
      if (hasTime() && !done.contains(suspect.name()) && reach.mayExplain(suspect, probe)) {
        Likeness result = replicas.with(plus(List.of(suspect))).run(probe);
        if (result == Likeness.FAILS_ALIKE) {
          fits.add(suspect);
        } else if (evenLoosely
            && result == Likeness.FAILS_OTHERWISE
            && likeness(probe) == Likeness.SOUND
            && (suspect.fault().command().isPresent() || probe.factors.contains(suspect.part()))) {
          // A fresh emulator lacks what earlier cases left behind, which a replay will supply.
          looseFits.add(suspect);
        }
      }
    }
    List<Trial> trials = trials(fits);
    if (trials.isEmpty()) {
      trials = trials(looseFits.stream().limit(MOST_LOOSE_FITS).toList());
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
      trial.ifPresentOrElse(trials::add, () -> done.add(suspect.name()));
    }
    return trials;
  }

  /**
   * Tries faults on the cases that they touch. If that leaves something unexplained, the other
   * cases may have left the unit in a state that matters, so they are run too.
   */
  private Optional<Trial> trial(List<Suspect> faults, boolean mayGiveUp) {
    Predicate<CaseEvidence> touched =
        each -> (each.failed() || passedAnything(each)) && reach.couldChange(faults, each);
    Optional<Trial> quick = replay(faults, touched, mayGiveUp);
    // A defect that was seen directly is not given up on the word of a partial replay.
    boolean partly =
        quick
            .map(
                found ->
                    leavesAny(found)
                        && (!found.alike().isEmpty() || found.otherwise().size() <= FEW))
            .orElse(!mayGiveUp);
    if (!partly || !hasTime()) {
      return quick;
    }
    int last =
        IntStream.range(0, runnable.size())
            .filter(i -> touched.test(runnable.get(i)))
            .max()
            .orElse(0);
    Set<CaseEvidence> earlier = new HashSet<>(runnable.subList(0, last));
    return replay(faults, touched.or(each -> earlier.contains(each) && mayLeaveState(each)), false);
  }

  /** Whether a failed case that a trial's fault reaches is still not reproduced. */
  private boolean leavesAny(Trial trial) {
    return runnable.stream()
        .anyMatch(
            each ->
                each.failed()
                    && reach.couldChange(trial.faults(), each)
                    && !isReproduced(each)
                    && !trial.alike().contains(each));
  }

  private static boolean takesParameters(Suspect suspect) {
    return suspect.fault().command().filter(command -> command.length() > 0).isPresent();
  }

  /** Queries and measurements are long, and leave nothing behind them. */
  private static boolean mayLeaveState(CaseEvidence each) {
    return each.result.checks().stream()
        .anyMatch(check -> check.sense() != Sense.REPLY && check.sense() != Sense.ACK);
  }

  /**
   * Runs the chosen cases in their order on one emulator, and any failed case that follows a failed
   * one, since it may be an echo. Nothing, if the emulator fails a case that the unit passed.
   */
  private Optional<Trial> replay(
      List<Suspect> faults, Predicate<CaseEvidence> chosen, boolean mayGiveUp) {
    Replicas.Replica replica = replicas.with(plus(faults));
    Trial trial = new Trial(faults, new ArrayList<>(), new ArrayList<>());
    int failuresLeft = (int) runnable.stream().filter(chosen.and(CaseEvidence::failed)).count();
    boolean echoing = false;
    for (CaseEvidence each : runnable) {
      if (!chosen.test(each) && !(echoing && each.failed())) {
        continue;
      }
      if (mayGiveUp
          && (!hasTime()
              || (trial.otherwise().size() > FEW
                  && trial.alike().size() + failuresLeft < 2 * trial.otherwise().size()))) {
        return Optional.empty();
      }
      Likeness result = replica.run(each);
      failuresLeft -= each.failed() && chosen.test(each) ? 1 : 0;
      if (result == Likeness.CONTRADICTS) {
        return Optional.empty();
      }
      echoing = result != likeness(each) && result != Likeness.SOUND;
      if (echoing) {
        (result == Likeness.FAILS_ALIKE ? trial.alike() : trial.otherwise()).add(each);
      }
    }
    return Optional.of(trial);
  }

  private static boolean passedAnything(CaseEvidence each) {
    return each.result.checks().stream().anyMatch(check -> check.verdict() == Verdict.PASS);
  }

  private Likeness likeness(CaseEvidence each) {
    return likeness.getOrDefault(each, Likeness.SOUND);
  }

  private List<Suspect> plus(List<Suspect> more) {
    return Stream.concat(taken.stream(), more.stream()).toList();
  }

  boolean hasTime() {
    return replicas.work() < MOST_WORK;
  }
}
