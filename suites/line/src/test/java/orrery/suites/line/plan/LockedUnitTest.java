package orrery.suites.line.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.Wiring;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.Outcome;

class LockedUnitTest {
  @Test
  void unitThatFailsItsSpeedStepBecauseItIsLockedIsSaidToBe() {
    Profile model = Profiles.load("lcd2041");
    EmulatedRig bench = Trials.unit(model);
    Rig rig = bench.serial().bare();
    ((SerialLink) rig.link()).write(Bytes.hex("FE CB F5 A0 08"));
    bench.emulator().settle();
    Wiring known = rig.wiring();
    Wiring unstated =
        known.withUnit(true, known.address(), OptionalInt.empty(), false, known.flags());

    Attempt attempt = Trials.attempt(Trials.builtIn("cable", model), rig.withWiring(unstated));

    assertThat(attempt.verdict()).isEqualTo(Outcome.REJECT);
    assertThat(attempt.line()).contains("It does not change speed properly.", "arrived locked");
  }
}
