package orrery.suites.benchmark;

import java.util.List;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.suites.link.UnitLink;

/** How much faster than the wire each model's emulator takes exchanges, in process. */
final class EmulatorSpeedRow {
  private static final int TARGET = 1000;

  private EmulatorSpeedRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch) {
    return Profiles.all().stream().map(profile -> measure(profile, scratch)).toList();
  }

  private static BenchmarkResult measure(Profile profile, BenchmarkFolder scratch) {
    int count = scratch.size(10_000, 10);
    int rounds = scratch.size(7, 1);
    try (Rig rig = EmulatedRig.of(profile).serial()) {
      double ms = Samples.timing(rounds, () -> exchange(rig, count)).median();
      double emulatedMs = rig.clock().nanos() / 1e6 / rounds;
      return new BenchmarkResult(
          "The emulator in process at 19,200 baud, " + profile.id(),
          BenchmarkResult.format("%,.0f x real time", emulatedMs / ms),
          BenchmarkResult.format(
              "%s for %,.1f s of exchanges", BenchmarkResult.time(ms), emulatedMs / 1e3),
          BenchmarkResult.format("%,d x", TARGET),
          emulatedMs / ms >= TARGET);
    }
  }

  private static void exchange(Rig rig, int count) {
    SerialLink link = (SerialLink) rig.link();
    for (int i = 0; i < count; i++) {
      link.write(ExchangeRow.SENT);
      long deadline = link.sentAt() + UnitLink.AMPLE.toNanos();
      BenchmarkFolder.require(!link.read(1, deadline).isEmpty(), "the emulator did not reply.");
    }
  }
}
