package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Verdict;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.rigs.serial.SerialRig;
import orrery.rigs.shim.ShimBench;
import orrery.suites.cli.Cli;
import orrery.suites.session.SessionPolicy;

/** The suites on real time, through jSerialComm on a pseudo-terminal and diozero on the shim. */
class RealPathsTest {
  @TempDir Path folder;

  @BeforeAll
  static void needsLinux() {
    OutsidePrograms.linux();
  }

  @Test
  void aSmallBufferAndAWrongSpeedCodeFailAndTheUnitIsRestored() {
    Results results =
        onPty("glk12232", "overrun/capacity|baud/57600", "small-buffer", "wrong-speed:0x95");

    assertThat(results.ids(Verdict.FAIL)).containsExactly("overrun/capacity", "baud/57600");
  }

  @Test
  void aMissingAlmostEmptyFails() {
    assertThat(onPty("lcd4041", "overrun/flow-transfer", "no-almost-empty").troubles())
        .containsExactly(
            "overrun/flow-transfer: send four buffers' worth, stopping at 0xFE until 0xFF: no 0xFF came after 0xFE");
  }

  @Test
  void aSoundUnitFailsNothingOnACable() {
    Results results = onPty("glk12232", "overrun/flow-marks|baud/115200|replies/latency");

    assertThat(results.troubles()).isEmpty();
    assertThat(results.ids(Verdict.PASS)).contains("baud/115200");
  }

  @Test
  void aUnitSlowerThanTheManualFailsOnAKernelBus() throws Exception {
    ShimBench.Ended ended = onShim(ShimBench.Via.KERNEL, "i2c-timing/byte-gap", "slow-i2c");

    assertThat(ended.out()).contains("FAIL i2c-timing/byte-gap", "bytes are lost");
    assertThat(ended.status()).isEqualTo(1);
  }

  @Test
  @Tag("long")
  void aUnitSlowerThanTheManualFailsOnABitBangedBus() throws Exception {
    ShimBench.Ended ended = onShim(ShimBench.Via.BIT_BANGED, "i2c-timing/byte-gap", "slow-i2c");

    assertThat(ended.out()).contains("FAIL i2c-timing/byte-gap", "bytes are lost");
    assertThat(ended.status()).isEqualTo(1);
  }

  @Test
  @Tag("long")
  void aSoundUnitPassesTwentyRunsOnACableWithBothCoresBusy() throws Exception {
    twentyTimesUnderLoad(() -> onPty("glk12232", "overrun/.*|baud/.*").troubles());
  }

  @Test
  @Tag("long")
  void aSoundUnitPassesTwentyRunsOnABusWithBothCoresBusy() throws Exception {
    twentyTimesUnderLoad(
        () -> {
          ShimBench.Ended ended = onShim(ShimBench.Via.KERNEL, "i2c-timing/*");
          return ended.status() == 0 ? List.of() : List.of(ended.out() + ended.err());
        });
  }

  private static void twentyTimesUnderLoad(Callable<List<String>> troubles) throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    for (int core = 0; core < 2; core++) {
      new Thread(
              () -> {
                while (!done.get()) {
                  Thread.onSpinWait();
                }
              })
          .start();
    }
    try {
      for (int run = 1; run <= 20; run++) {
        assertThat(troubles.call()).as("run %s", run).isEmpty();
      }
    } finally {
      done.set(true);
    }
  }

  private Results onPty(String model, String ids, String... faults) {
    Profile profile = Profiles.load(model);
    try (PtyModule module = PtyModule.serve(unit(profile, faults));
        Rig rig = SerialRig.open(module.path().toString(), profile.baud())) {
      Results results = Results.of(rig, profile, ids, SessionPolicy.standard().withHome(folder));
      assertThat(module.<Integer>ask(Emulator::baud)).isEqualTo(profile.baud());
      return results;
    }
  }

  private ShimBench.Ended onShim(ShimBench.Via via, String cases, String... faults)
      throws Exception {
    try (ShimBench bench = ShimBench.i2c(unit(Profiles.load("lcd2041"), faults))) {
      Path out = Files.createTempDirectory(folder, "run");
      return bench.run(
          Cli.process("run", "--rig", bench.rigFile(via, ""), "--case", cases, "--out", out));
    }
  }

  private static Emulator unit(Profile profile, String... faults) {
    return Emulator.builder(profile)
        .faults(Arrays.stream(faults).map(name -> Faults.named(profile, name)).toList())
        .build();
  }
}
