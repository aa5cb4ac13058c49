package orrery.suites.diagnosis;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CommonFactors;
import orrery.suites.bench.Case;

/** What a unit did in one case, and the means to try that case on an emulator. */
final class CaseEvidence {
  final CaseResult result;
  final Optional<Case> source;
  final List<Check> failures;
  final Set<String> factors;
  final boolean overI2c;

  private final BitSet opcodes = new BitSet();

  CaseEvidence(CaseResult result, Optional<Case> source) {
    this.result = result;
    this.source = source;
    failures = result.checks().stream().filter(check -> check.verdict() == Verdict.FAIL).toList();
    factors = CommonFactors.of(result);
    List<Traffic> sent =
        result.transcript().stream().filter(each -> each.kind() == Traffic.Kind.SENT).toList();
    overI2c = sent.stream().anyMatch(each -> each.baud() == 0);
    String hex = String.join(" ", sent.stream().map(Traffic::bytes).toList());
    for (int at = hex.indexOf("FE ");
        at >= 0 && at + 5 <= hex.length();
        at = hex.indexOf("FE ", at + 1)) {
      opcodes.set(Integer.parseInt(hex, at + 3, at + 5, 16));
    }
  }

  String id() {
    return result.id();
  }

  boolean failed() {
    return result.verdict() == Verdict.FAIL;
  }

  /**
   * A person's "no" to a picture does not say what was on the screen, so any fault would fit it.
   */
  boolean showsHowItFailed() {
    return failures.stream().anyMatch(check -> !check.byPerson() || check.sense() != Sense.SCREEN);
  }

  boolean failedOnlyBy(Sense... senses) {
    return failures.stream().allMatch(check -> List.of(senses).contains(check.sense()));
  }

  /** Whether the unit may have heard a command: in the case, or as it was prepared or put back. */
  boolean mayHaveHeard(Command command) {
    return opcodes.get(command.opcode());
  }

  /** Roughly how much work a case is for an emulator. */
  static int work(CaseResult result) {
    return 10 + result.transcript().size() + 2 * result.checks().size();
  }
}
