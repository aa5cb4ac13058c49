package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Verdict;
import orrery.reports.store.RunFolder;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Session;

/** {@code orrery run} on an LCD2041 with nothing but a cable, on real time and on virtual time. */
final class CableRunRow {
  private static final int TARGET_MS = 25_000;

  private CableRunRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    Profile model = BenchmarkFolder.MODEL;
    LaunchCommand starter = LaunchCommand.ofThisCopy();
    String cases = scratch.quick() ? "framing/home" : "*";
    Samples ms = new Samples();
    double virtualMs = 0;
    for (int round = 0; round < scratch.size(3, 1); round++) {
      Path out = Files.createTempDirectory(scratch.folder(), "run");
      try (PtyModule module = PtyModule.serve(Emulator.of(model));
          OrreryProcess run =
              starter.start(
                  scratch,
                  "run",
                  "--model",
                  model.id(),
                  "--port",
                  module.path().toString(),
                  "--case",
                  cases,
                  "--out",
                  out.toString())) {
        ms.add(run.finish().ms());
      }
      virtualMs = virtualMs(scratch, RunFolder.read(out).cases());
    }
    return List.of(
        new BenchmarkResult(
            "orrery run, an LCD2041 on a bare cable, reports included, by " + starter.name(),
            BenchmarkResult.time(ms.median()),
            "the same cases last " + BenchmarkResult.time(virtualMs) + " on virtual time",
            TARGET_MS / 1000 + " s",
            ms.median() <= TARGET_MS));
  }

  /** The cases that were sent, where only the wire, the unit and the waits take any time. */
  private static double virtualMs(BenchmarkFolder scratch, List<CaseResult> real) {
    Set<String> sent =
        real.stream()
            .filter(each -> each.verdict() != Verdict.SKIPPED)
            .map(CaseResult::id)
            .collect(Collectors.toSet());
    try (Rig rig = EmulatedRig.of(BenchmarkFolder.MODEL).serial().bare();
        Session session = Session.open(rig, BenchmarkFolder.MODEL, scratch.policy())) {
      CaseCatalog.of(BenchmarkFolder.MODEL).stream()
          .filter(each -> sent.contains(each.id()))
          .forEach(session::run);
      return rig.clock().nanos() / 1e6;
    }
  }
}
