package orrery.suites.identify;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.suites.session.Benches;

class IdentifierTest {
  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void findsEachModelAtEachOfItsSpeedsWithQueriesAlone(Profile profile) {
    for (Speed speed : profile.speeds()) {
      List<EmulatorEvent> events = new ArrayList<>();
      Emulator.Builder unit = Emulator.builder(profile).listener(events::add);
      boolean jumpers = profile.has(Trait.SPEED_JUMPERS);
      EmulatedRig bench = EmulatedRig.of(jumpers ? unit.jumpers(speed.code() << 1) : unit);
      Rig rig = bench.serial();
      if (!jumpers) {
        ((SerialLink) rig.link()).write(profile.commands().bytes("set-baud", speed.code()));
        rig.clock().sleep(Duration.ofSeconds(1));
      }
      ((SerialLink) rig.link()).setBaud(19_200);
      events.clear();

      Identification found = Identifier.identify(rig, false);

      assertThat(found.profile()).contains(profile);
      assertThat(found.baud()).isEqualTo(speed.baud());
      assertThat(events)
          .noneMatch(
              event ->
                  event instanceof EmulatorEvent.Decoded decoded
                      && decoded.token() instanceof Token.Call call
                      && call.command().hazard() != Hazard.VOLATILE);
    }
  }

  @Test
  void typeWithNoProfileIsSaidSo() {
    Identification found =
        Identifier.identify(EmulatedRig.of(Benches.LCD.with("type: 0x09")).serial(), false);
    assertThat(found.profile()).isEmpty();
    assertThat(found.describe()).contains("0x09", "No profile");
  }
}
