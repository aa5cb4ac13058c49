package orrery.suites.benchmark;

import java.util.List;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Unit;
import orrery.suites.bench.Case;
import orrery.suites.diagnosis.Diagnosis;
import orrery.suites.run.CaseCatalog;
import orrery.suites.run.EmulatedUnit;
import orrery.suites.session.SessionPolicy;

/** What finding the causes adds to a whole run of a faulty LCD2041 with all senses. */
final class DiagnosisRow {
  private static final int TARGET_MS = 3000;
  private static final List<String> FAULTS =
      List.of("swapped:set-cursor,column,row", "too-many:define-char,9", "dead-gpo:2");

  private DiagnosisRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch) {
    Profile profile = Profiles.load("lcd2041");
    List<Fault> faults = FAULTS.stream().map(name -> Faults.named(profile, name)).toList();
    List<Case> cases =
        scratch.quick() ? CaseCatalog.of(profile, List.of("framing")) : CaseCatalog.of(profile);
    SessionPolicy policy = SessionPolicy.standard();
    EmulatedUnit emulated = new EmulatedUnit(profile, faults, policy, false, rig -> rig);
    List<CaseResult> results =
        cases.stream().map(each -> emulated.session(each).run(each)).toList();
    Unit unit = emulated.session().unit();
    int rounds = scratch.size(3, 1);
    double known =
        Samples.timing(
                rounds,
                () ->
                    BenchmarkFolder.require(
                        !Diagnosis.causes(profile, unit, policy.seed(), results, cases, any -> true)
                            .isEmpty(),
                        "no cause was found."))
            .most();
    // A search that cannot succeed is the longest.
    double unknown =
        Samples.timing(
                rounds,
                () ->
                    Diagnosis.causes(
                        profile,
                        unit,
                        policy.seed(),
                        results,
                        cases,
                        each -> !FAULTS.contains(each.name())))
            .most();
    return List.of(
        new BenchmarkResult(
            "Diagnosis of a whole LCD2041 run with three faults, the slowest of " + rounds,
            BenchmarkResult.time(known),
            BenchmarkResult.time(unknown) + " if the emulator has none of them",
            TARGET_MS / 1000 + " s",
            Math.max(known, unknown) <= TARGET_MS));
  }
}
