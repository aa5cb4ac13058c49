package orrery.suites.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Reading;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.bench.Case;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** An open polarity must not hide an output that does not work. */
class ExhaustiveQuestionTest {
  private static final Profile GLK = Profiles.load("glk12232");

  @Test
  void eitherPolarityIsRecorded() {
    CaseResult asManual = switchOutputs(GLK);
    CaseResult reversed = switchOutputs(GLK.with("readings: {gpo.polarity: reversed}"));

    assertThat(asManual.verdict()).isEqualTo(Verdict.RECORDED);
    assertThat(asManual.readings()).containsExactly(new Reading("gpo.polarity", "as-manual"));
    assertThat(reversed.verdict()).isEqualTo(Verdict.RECORDED);
    assertThat(reversed.readings()).containsExactly(new Reading("gpo.polarity", "reversed"));
  }

  @Test
  void deadOutputFails() {
    CaseResult result = switchOutputs(GLK, Faults.named(GLK, "dead-gpo:1"));

    assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
    assertThat(result.readings()).containsExactly(new Reading("gpo.polarity", Reading.NEITHER));
  }

  private static CaseResult switchOutputs(Profile profile, Fault... faults) {
    Case switching =
        CaseCatalog.of(profile, List.of("settings")).stream()
            .filter(each -> each.id().equals("settings/gpo-1-switches"))
            .findFirst()
            .orElseThrow();
    try (Rig rig = EmulatedRig.of(profile).faults(List.of(faults)).serial();
        Session session = Session.open(rig, profile, SessionPolicy.standard())) {
      return session.run(switching);
    }
  }
}
