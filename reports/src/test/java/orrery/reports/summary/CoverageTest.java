package orrery.reports.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;

import java.util.List;
import org.junit.jupiter.api.Test;
import orrery.reports.Records;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.summary.Coverage.State;

class CoverageTest {
  private static final Check UNSEEN =
      Check.unobserved(Sense.SCREEN, "expect blank", "", "no camera");

  private static State state(CaseResult... cases) {
    return Coverage.of(UnitRun.of(Records.run(cases)).get(0)).get(1).state();
  }

  @Test
  void aClauseIsCheckedOnlyIfAllOfItWas() {
    CaseResult passed = result("a/a", reply("05", "05"));
    assertThat(state(passed)).isEqualTo(State.CHECKED);
    assertThat(state(passed, result("a/b", UNSEEN))).isEqualTo(State.PARTLY_CHECKED);
    assertThat(state(passed, result("a/b", Verdict.SKIPPED))).isEqualTo(State.PARTLY_CHECKED);
    assertThat(state(passed, result("a/b", reply("05", "06")))).isEqualTo(State.FAILED);
    assertThat(state(result("a/b", UNSEEN))).isEqualTo(State.UNOBSERVED);
    assertThat(state()).isEqualTo(State.NOT_RUN);
  }

  @Test
  void fidelityCountsWhatWasNotObservedAsNeitherMatchedNorMissed() {
    Check blank = Check.judged(Sense.SCREEN, true, "expect blank", "", "");
    RunRecord run =
        Records.run(
            Records.unit("57"),
            List.of(
                result("a/a", reply("05", "05"), reply("06", "07"), UNSEEN),
                result("a/b", Verdict.SKIPPED)),
            List.of(
                result("a/a", reply("05", "05"), reply("06", "06"), blank), result("a/b", blank)));
    Fidelity fidelity = Fidelity.of(UnitRun.of(run).get(0)).orElseThrow();
    assertThat(fidelity.total()).isEqualTo(new Fidelity.Score(4, 2, 1));
    assertThat(fidelity.clauses()).containsEntry("replies.type", fidelity.total());
    assertThat(fidelity.unlike()).containsExactly("a/a");
  }
}
