package orrery.suites.guard;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;

class SpeedBeliefTest {
  private final Profile profile = Profiles.load("lcd2041");

  @Test
  void aBetterFigureForTheSpeedReplacesOnlyTheLandingThatLedThere() {
    SpeedBelief belief =
        SpeedBelief.guess(19_200)
            .after(SpeedCodes.code(profile, 0x67), 19_200, profile)
            .heardAt(9600)
            .after(SpeedCodes.code(profile, 0x33), 9600, profile)
            .heardAt(37_691)
            .refined(38_821);

    assertThat(belief.likely()).containsExactly(38_821);
    assertThat(belief.landings().values())
        .extracting(SpeedBelief.Landing::to)
        .containsExactly(9600, 38_821);
  }
}
