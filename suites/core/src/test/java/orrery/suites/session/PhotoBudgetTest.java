package orrery.suites.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Check;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;

class PhotoBudgetTest {
  @Test
  void checksShareALooksPhotographAndFailuresKeepTheirsLongest() {
    String script =
        "case a\nfor n in 1..100\nexpect row 1 \"\"\nend\nfor n in 1..100\nexpect row 1 \"A\"\nend";
    try (Session session = Session.open(underACamera(), Benches.LCD, SessionPolicy.standard())) {
      List<Check> checks = session.run(Benches.cases(Benches.LCD, script).get(0)).checks();
      List<Boolean> kept =
          checks.stream().map(check -> !check.pictures().photo().isEmpty()).toList();

      assertThat(checks.get(0).pictures().photo() == checks.get(1).pictures().photo()).isTrue();
      assertThat(kept.subList(0, 100)).startsWith(true).endsWith(false);
      assertThat(kept.subList(100, 200)).startsWith(true).endsWith(false);
      assertThat(kept).filteredOn(each -> each).hasSize(64);
      assertThat(checks).allMatch(check -> check.seen().isPresent());
      assertThat(session.warnings()).singleElement().asString().contains("photographs");
    }
  }

  /** Each photograph is 1 MiB in Base64. */
  private static Rig underACamera() {
    Rig rig = EmulatedRig.of(Benches.LCD).serial();
    ScreenSense dots = rig.senses().screen().orElseThrow();
    Bytes photo = Bytes.copyOf(new byte[3 << 18]);
    ScreenSense camera =
        expected -> new ScreenSense.Seen(dots.read(Benches.LCD.glass()).orElseThrow(), photo);
    Senses senses = new Senses(Optional.empty(), Optional.empty(), Optional.of(camera));
    return new Rig(rig.wiring(), rig.clock(), rig.link(), senses, rig.controls(), rig.release());
  }
}
