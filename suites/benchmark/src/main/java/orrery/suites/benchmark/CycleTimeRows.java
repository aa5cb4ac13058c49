package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orrery.fixtures.emulator.Emulator;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.UnitRegister;
import orrery.suites.line.plan.Acceptance;
import orrery.suites.line.plan.AttemptRequest;
import orrery.suites.line.plan.Plan;
import orrery.suites.run.Interruption;

/** A unit's cycle at a running station with the plan {@code cable}: alone, and in sixteen slots. */
final class CycleTimeRows {
  private static final Pattern READY = Pattern.compile("The station is at (\\S+)\\R");
  private static final double TARGET = 1.10;

  private CycleTimeRows() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    int slots = scratch.size(16, 2);
    List<PtyModule> modules =
        Stream.generate(() -> PtyModule.serve(Emulator.of(BenchmarkFolder.MODEL)))
            .limit(slots)
            .toList();
    Path file =
        StationClient.layout(scratch, modules.stream().map(m -> "port: " + m.path()).toList());
    String database = scratch.folder().resolve("history.db").toString();
    try (OrreryProcess station =
        LaunchCommand.ofThisCopy()
            .start(scratch, "station", file.toString(), "--db", database, "--listen", "0")) {
      StationClient scanner = new StationClient(url(station));
      scanner.cycles(slots, scratch.size(10, 0));
      double one = scanner.cycles(1, scratch.size(7, 1)).median();
      Samples together = scanner.cycles(slots, scratch.size(7, 1));
      return List.of(alone(one, floorMs(scratch)), together(slots, together, one));
    } finally {
      modules.forEach(PtyModule::close);
    }
  }

  private static String url(OrreryProcess station) throws IOException, InterruptedException {
    Matcher ready = READY.matcher("");
    while (!ready.reset(station.output()).find()) {
      station.pause();
    }
    return ready.group(1);
  }

  /** The plan on virtual time, where only the wire, the unit and the waits take any. */
  private static double floorMs(BenchmarkFolder scratch) {
    Rig rig = EmulatedRig.of(BenchmarkFolder.MODEL).serial().bare();
    AttemptRequest ticket = new AttemptRequest("floor", new Attempt.Origin("", "", "", ""));
    new Acceptance(
            Plan.load("cable", scratch.folder(), BenchmarkFolder.MODEL),
            ticket,
            scratch.policy(),
            UnitRegister.NONE)
        .run(() -> rig, (id, done, total) -> {}, new Interruption());
    return rig.clock().nanos() / 1e6;
  }

  private static BenchmarkResult alone(double ms, double floor) {
    return new BenchmarkResult(
            "A unit's cycle at a running station, plan cable",
            BenchmarkResult.time(ms),
            BenchmarkResult.format(
                "%.3f x its wire time and waits of %s", ms / floor, BenchmarkResult.time(floor)),
            BenchmarkResult.format("%.2f x", TARGET),
            ms <= TARGET * floor)
        .within(ms, 3);
  }

  private static BenchmarkResult together(int slots, Samples ms, double one) {
    return new BenchmarkResult(
        slots + " slots at once",
        BenchmarkResult.format(
            "median %s, slowest %s",
            BenchmarkResult.time(ms.median()), BenchmarkResult.time(ms.most())),
        BenchmarkResult.format(
            "%.3f x and %.3f x one slot alone", ms.median() / one, ms.most() / one),
        BenchmarkResult.format("each %.2f x", TARGET),
        ms.most() <= TARGET * one);
  }
}
