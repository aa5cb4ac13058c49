package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Case;

/**
 * Puts each failed case of a unit under one cause. First come the symptoms that checks show
 * directly, then the faults that reproduce failures on an emulator, and last the guesses.
 */
public final class Diagnosis {
  private static final int MOST_ALTERNATIVES = 3;

  private final Evidence evidence;
  private final Predicate<Suspect> mayTry;
  private final FaultSearch search;
  private final List<Suspect> suspects;
  private final List<Cause> causes = new ArrayList<>();
  private final Map<CaseEvidence, Cause> under = new HashMap<>();
  private final Map<Cause, Symptom> symptoms = new HashMap<>();
  private final List<Symptom> unconfirmed = new ArrayList<>();

  private Diagnosis(Evidence evidence, Predicate<Suspect> mayTry) {
    this.evidence = evidence;
    this.mayTry = mayTry;
    this.search = new FaultSearch(evidence);
    this.suspects =
        new ArrayList<>(Faults.suspects(evidence.profile()).stream().filter(mayTry).toList());
  }

  /**
   * The record with the causes of one unit's failures added. It needs no rig, and costs nothing if
   * nothing failed.
   *
   * @param cases the cases that were planned for the unit, which are run again on emulators
   */
  public static RunRecord addCauses(RunRecord run, Profile profile, List<? extends Case> cases) {
    List<Cause> causes = new ArrayList<>(run.causes());
    List<CaseResult> results =
        run.cases().stream().filter(each -> each.model().equals(profile.id())).toList();
    for (Unit unit : run.units()) {
      if (unit.model().equals(profile.id())) {
        causes.addAll(causes(profile, unit, run.seed(), results, cases, any -> true));
      }
    }
    return run.withCauses(causes);
  }

  /**
   * The causes of a unit's failures, the one with most cases first.
   *
   * @param mayTry which of the emulator's faults may be tried; an audit withholds the true one
   */
  public static List<Cause> causes(
      Profile profile,
      Unit unit,
      long seed,
      List<CaseResult> results,
      List<? extends Case> cases,
      Predicate<Suspect> mayTry) {
    if (results.stream().noneMatch(each -> each.verdict() == Verdict.FAIL && !each.excused())) {
      return List.of();
    }
    return new Diagnosis(Evidence.of(profile, unit, seed, results, cases), mayTry).find();
  }

  private List<Cause> find() {
    Trial sound = search.withoutFaults();

    assign(
        sound.alike(),
        cause(
            "an emulator with no fault does the same, so check what the case expects",
            List.of(),
            "",
            Cause.Basis.REPRODUCED,
            List.of()));
    Optional<Symptom> unreliable = LinkSymptoms.unreliableReplies(evidence);
    // Where answers go missing, one case's count of bytes proves nothing; among stray bytes, none.
    Predicate<List<CaseEvidence>> mayBeChance =
        cases ->
            cases.size() == 1
                && unreliable.filter(lost -> lost.spoils().test(cases.get(0))).isPresent();
    Stream.of(
            LinkSymptoms.of(evidence),
            SpeedSymptom.of(evidence),
            GlassSymptom.of(evidence),
            PinSymptoms.of(evidence),
            KeySymptom.of(evidence),
            GlassSymptom.alwaysBlank(evidence))
        .flatMap(List::stream)
        .filter(
            symptom ->
                unreliable
                    .filter(
                        all ->
                            all.witnesses().size() > 1
                                && symptom.witnesses().stream().allMatch(all.spoils()))
                    .isEmpty())
        .forEachOrdered(symptom -> confirm(symptom, mayBeChance));
    experiment(unreliable);
    Stream.concat(unreliable.stream(), unconfirmed.stream()).forEach(this::takeAtItsWord);
    assignToSymptoms((symptom, each) -> symptom.spoils().test(each) && !isCleared(symptom, each));
    List<Cause> guesses = Guesses.of(evidence, unassigned());
    assignToSymptoms((symptom, each) -> mayBeAnEcho(symptom, each, guesses));
    List<Cause> all =
        new ArrayList<>(
            causes.stream()
                .map(this::withCases)
                .filter(cause -> !cause.cases().isEmpty())
                .toList());
    all.addAll(Guesses.of(evidence, unassigned()));
    all.sort(
        Comparator.comparing((Cause cause) -> -cause.cases().size()).thenComparing(Cause::basis));
    return all;
  }

  private void assignToSymptoms(BiPredicate<Symptom, CaseEvidence> accountsFor) {
    for (CaseEvidence each : unassigned()) {
      causes.stream()
          .filter(cause -> symptoms.containsKey(cause) && under.containsValue(cause))
          .filter(cause -> accountsFor.test(symptoms.get(cause), each))
          .findFirst()
          .ifPresent(cause -> under.put(each, cause));
    }
  }

  /** Whether an emulator with a wrong length has passed a case that is still without a cause. */
  private boolean isCleared(Symptom symptom, CaseEvidence each) {
    return symptom.misframed().isPresent()
        && !unconfirmed.contains(symptom)
        && each.source.isPresent();
  }

  /**
   * Whether a wrong length is the best guess for a case. Some commands prepare every case, so that
   * the unit heard one counts only where nothing else is suspected.
   */
  private boolean mayBeAnEcho(Symptom symptom, CaseEvidence each, List<Cause> guesses) {
    Cause guess =
        guesses.stream().filter(one -> one.cases().contains(each.id())).findFirst().orElseThrow();
    return symptom
        .misframed()
        .filter(
            command ->
                (guess.commands().isEmpty() && guess.part().isEmpty())
                    ? each.mayHaveHeard(command) && !isCleared(symptom, each)
                    : guess.commands().contains(command.name()))
        .isPresent();
  }

  /** Gives an emulator the symptom, to find its echoes, and drops it if a pass contradicts it. */
  private void confirm(Symptom symptom, Predicate<List<CaseEvidence>> mayBeChance) {
    if (symptom.witnesses().stream().allMatch(search::isReproduced)) {
      return;
    }
    if (symptom.seeded().isEmpty()
        || !search.hasTime()
        || !symptom.seeded().stream().allMatch(mayTry)
        || symptom.witnesses().stream().anyMatch(each -> each.source.isEmpty())) {
      unconfirmed.add(symptom);
      return;
    }
    Optional<Trial> trial = search.confirm(symptom, mayTry);
    if (trial.isEmpty() || mayBeChance.test(trial.get().alike())) {
      return;
    }
    List<Trial> wider = widerThan(trial.get(), symptom);
    if (!wider.isEmpty()) {
      take(wider.get(0), reproduced(wider));
    } else if (trial.get().alike().containsAll(symptom.witnesses()) || trial.get().reproduces()) {
      List<Suspect> faults = trial.get().faults();
      String more = faults.equals(symptom.seeded()) ? "" : ", and seems to do nothing";
      take(trial.get(), observed(symptom.with(more), faults));
    } else {
      unconfirmed.add(symptom);
    }
  }

  /** The faults of which a symptom is only one effect, as a wrong type is of garbled replies. */
  private List<Trial> widerThan(Trial own, Symptom symptom) {
    if (own.alike().containsAll(unassigned())) {
      return List.of();
    }
    List<Suspect> others =
        suspects.stream()
            .filter(
                each ->
                    own.faults().stream().noneMatch(seeded -> seeded.name().equals(each.name())))
            .toList();
    return search.explain(symptom.witnesses().get(0), others, false).stream()
        .filter(
            trial -> trial.score() > own.alike().size() && trial.alike().containsAll(own.alike()))
        .toList();
  }

  private void experiment(Optional<Symptom> unreliable) {
    List<CaseEvidence> open =
        evidence.failed().stream()
            .filter(
                each ->
                    Stream.concat(unreliable.stream(), unconfirmed.stream())
                        .noneMatch(symptom -> symptom.spoils().test(each)))
            .toList();
    for (List<Trial> best = search.next(open, suspects);
        !best.isEmpty();
        best = search.next(open, suspects)) {
      best.forEach(trial -> suspects.removeAll(trial.faults()));
      List<Trial> fitting =
          best.stream()
              .filter(trial -> unconfirmed.stream().noneMatch(symptom -> gainsays(symptom, trial)))
              .toList();
      if (!fitting.isEmpty()) {
        take(fitting.get(0), reproduced(fitting));
      }
    }
  }

  /** Whether what was seen directly of a command or a part is not what a fault of it does. */
  private static boolean gainsays(Symptom symptom, Trial trial) {
    Suspect fault = trial.faults().get(0);
    boolean sameThing =
        (!symptom.part().isEmpty() && symptom.part().equals(fault.part()))
            || symptom.commands().stream().anyMatch(fault.commands()::contains);
    return sameThing && !trial.alike().containsAll(symptom.witnesses());
  }

  private void takeAtItsWord(Symptom symptom) {
    List<CaseEvidence> own =
        symptom.witnesses().stream()
            .filter(each -> !search.isReproduced(each) && !isChance(each))
            .toList();
    if (!own.isEmpty()) {
      assign(own, observed(symptom, List.of()));
    }
  }

  private boolean isChance(CaseEvidence witness) {
    return symptoms.values().stream()
        .anyMatch(each -> each.part().equals(Suspect.REPLIES) && each.spoils().test(witness));
  }

  private void take(Trial trial, Cause cause) {
    Trial all = search.take(trial);
    assign(all.alike(), cause);
    all.otherwise().forEach(each -> under.putIfAbsent(each, cause));
  }

  private void assign(List<CaseEvidence> cases, Cause cause) {
    causes.add(cause);
    cases.forEach(each -> under.put(each, cause));
  }

  private List<CaseEvidence> unassigned() {
    return evidence.failed().stream().filter(each -> !under.containsKey(each)).toList();
  }

  private Cause observed(Symptom symptom, List<Suspect> seeded) {
    Cause cause =
        cause(symptom.summary(), symptom.commands(), symptom.part(), Cause.Basis.OBSERVED, seeded);
    symptoms.put(cause, symptom);
    return cause;
  }

  /** Faults that this run cannot tell apart are all named. */
  private Cause reproduced(List<Trial> trials) {
    List<Suspect> faults =
        trials.stream()
            .filter(trial -> trial.alike().equals(trials.get(0).alike()))
            .map(trial -> trial.faults().get(0))
            .limit(MOST_ALTERNATIVES)
            .toList();
    return cause(
        faults.stream()
            .map(Suspect::asIf)
            .collect(Collectors.joining(", or as if ", "the unit behaves as if ", "")),
        faults.stream().flatMap(each -> each.commands().stream()).distinct().toList(),
        faults.stream()
            .map(Suspect::part)
            .filter(part -> !part.isEmpty())
            .distinct()
            .collect(Collectors.joining(" or ")),
        Cause.Basis.REPRODUCED,
        faults.subList(0, 1));
  }

  private Cause cause(
      String summary, List<String> commands, String part, Cause.Basis basis, List<Suspect> faults) {
    return new Cause(
        summary,
        commands,
        List.of(),
        evidence.unit().model(),
        part,
        basis,
        faults.size() == 1 ? faults.get(0).name() : "");
  }

  /** The first case is the example: one that shows the cause directly, and in few steps. */
  private Cause withCases(Cause cause) {
    List<CaseEvidence> witnesses =
        Optional.ofNullable(symptoms.get(cause)).map(Symptom::witnesses).orElse(List.of());
    List<String> ids =
        evidence.failed().stream()
            .filter(each -> cause.equals(under.get(each)))
            .sorted(
                Comparator.comparing((CaseEvidence each) -> !witnesses.contains(each))
                    .thenComparing(each -> !search.isReproduced(each))
                    .thenComparing(each -> cause.commands().stream().noneMatch(each.id()::contains))
                    .thenComparingInt(each -> each.factors.size()))
            .map(CaseEvidence::id)
            .toList();
    return new Cause(
        cause.summary(),
        cause.commands(),
        ids,
        cause.model(),
        cause.part(),
        cause.basis(),
        cause.fault());
  }
}
