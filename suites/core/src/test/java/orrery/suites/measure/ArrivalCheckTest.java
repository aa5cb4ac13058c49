package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;

/** What the I²C cases make of a sense that is unsure, and of trials that disagree. */
class ArrivalCheckTest {
  private static final Profile VFD = Profiles.load("vfd2041");

  @Test
  void aScreenThatIsNeverReadIsNotSaidToHaveShownAnything() {
    Rig rig = Results.blurring(bus(), ArrivalCheckTest::blurred);

    assertThat(Results.of(rig, VFD, "i2c-timing/byte-gap").figure("i2c.min-byte-gap").note())
        .doesNotContain("screen");
    assertThat(Results.of(rig, VFD, "i2c-timing/nak-position").only().verdict())
        .isEqualTo(Verdict.UNOBSERVED);
  }

  @Test
  void aScreenThatBecomesUnreadableEndsTheCaseWithNoFigure() {
    int[] rows = {0};
    Rig rig = Results.blurring(bus(), row -> ++rows[0] > 40 ? blurred(row) : row);
    CaseResult result = Results.of(rig, VFD, "i2c-timing/byte-gap").only();

    assertThat(result.verdict()).isEqualTo(Verdict.UNOBSERVED);
    assertThat(result.measurements()).isEmpty();
  }

  @Test
  void aScreenThatIsNeverClearedShowsNoLoss() {
    Rig rig = Results.blurring(bus("ignored:clear"), row -> row);

    assertThat(Results.of(rig, VFD, "i2c-timing/byte-gap").figure("i2c.min-byte-gap").note())
        .doesNotContain("screen");
  }

  @Test
  void aRefusalThatFallsOnTheWrongByteInOneTrialOfThreeFails() {
    Profile profile = Profiles.load("lcd2041");
    List<String> troubles = new ArrayList<>();
    // One of these loses an answer in a single trial, as a byte that was acknowledged and dropped
    // does.
    for (int every = 10; every <= 20; every++) {
      troubles.addAll(
          Results.of(
                  Results.rig("lcd2041", "", "lost-reply:" + every)
                      .i2c(EmulatedRig.Mode.BIT_BANGED),
                  profile,
                  "i2c-timing/nak-position")
              .troubles());
    }

    assertThat(troubles)
        .anyMatch(trouble -> trouble.endsWith("at times a byte after the one that was lost"));
  }

  private static Rig bus(String... faults) {
    return Results.rig("vfd2041", "", faults).i2c(EmulatedRig.Mode.BIT_BANGED);
  }

  private static String blurred(String row) {
    return String.valueOf(Screen.UNKNOWN).repeat(row.length());
  }
}
