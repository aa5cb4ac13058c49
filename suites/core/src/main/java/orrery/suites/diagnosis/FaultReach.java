package orrery.suites.diagnosis;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.fixtures.fault.Suspect;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/** Which cases a fault could change, worked out without an emulator to save running the others. */
final class FaultReach {
  private final Evidence evidence;
  private final Set<String> rightLength;

  FaultReach(Evidence evidence) {
    this.evidence = evidence;
    this.rightLength =
        evidence.cases().stream()
            .filter(
                each ->
                    each.result.suite().equals("framing") && each.result.verdict() == Verdict.PASS)
            .filter(
                each ->
                    each.result.checks().stream()
                        .noneMatch(check -> check.expected().startsWith("at most")))
            .map(each -> each.id().substring("framing/".length()))
            .collect(Collectors.toSet());
  }

  /** Whether a case's own steps use what a fault spoils, as opposed to those that prepare it. */
  static boolean isUsedBy(Suspect suspect, CaseEvidence each) {
    return each.factors.contains(suspect.part())
        || !Collections.disjoint(each.factors, suspect.commands());
  }

  /** Whether a fault is worth trying on a failed case. */
  boolean mayExplain(Suspect suspect, CaseEvidence failed) {
    boolean miscounts =
        suspect
            .fault()
            .command()
            .filter(
                command ->
                    rightLength.contains(command.name())
                        && suspect.fault().row(command).length() != command.length())
            .isPresent();
    return !miscounts
        && couldChange(suspect, failed)
        && onlySense(suspect)
            .map(sense -> failed.failures.stream().anyMatch(check -> check.sense() == sense))
            .orElse(true);
  }

  /** Whether a case leaves a fault's effect behind: it is undone by the faulty command itself. */
  boolean outlasts(List<Suspect> faults, CaseEvidence each) {
    return faults.stream()
        .flatMap(suspect -> suspect.fault().command().stream())
        .anyMatch(command -> !command.undo().isEmpty() && each.factors.contains(command.name()));
  }

  boolean couldChange(List<Suspect> faults, CaseEvidence each) {
    return faults.stream().anyMatch(fault -> couldChange(fault, each));
  }

  private boolean couldChange(Suspect suspect, CaseEvidence each) {
    if (!suspect.commands().isEmpty()) {
      // A measurement is long, and is prepared by the same commands as the short cases.
      return (each.failed() || each.result.measurements().isEmpty() || isUsedBy(suspect, each))
          && suspect.commands().stream()
              .anyMatch(
                  name ->
                      evidence
                          .profile()
                          .commands()
                          .named(name)
                          .map(each::mayHaveHeard)
                          .orElse(true));
    }
    if (suspect.part().equals(Suspect.I2C_TIMING)) {
      return each.overI2c;
    }
    if (suspect.part().startsWith("key ") || suspect.part().startsWith("control character ")) {
      return isUsedBy(suspect, each);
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
}
