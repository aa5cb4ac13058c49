package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.shim.ShimBench;
import orrery.suites.cli.Cli;

class SharedBusTest {
  @TempDir Path home;

  @Test
  void slotsOnOneBusTestAtOnceAndAnEmptyOneDisturbsNobody() throws Exception {
    Profile first = Profiles.load("lcd2041");
    Profile second = first.with("address: 0x52");
    Emulator faulty =
        Emulator.builder(second).faults(List.of(Faults.named(second, "stuck-bit"))).build();
    try (ShimBench bench = ShimBench.i2c(Emulator.of(first), faulty)) {
      Path file =
          StationProcess.file(home, 3, n -> "i2c: '" + bench.number() + ":" + (0x28 + n) + "'");
      ProcessBuilder command =
          Cli.process("station", file, "--listen", 0).redirectErrorStream(true);
      try (StationProcess station = new StationProcess(bench.start(command))) {
        for (int slot = 0; slot < 3; slot++) {
          station.line.scan("" + slot, "U" + slot);
        }

        assertThat(station.line.verdict("0").toString()).contains("ACCEPT");
        assertThat(station.line.verdict("1").toString()).contains("REJECT", "Its memory");
        assertThat(station.line.verdict("2").toString()).contains("RETEST", "Nothing answers");
      }
    }
  }
}
