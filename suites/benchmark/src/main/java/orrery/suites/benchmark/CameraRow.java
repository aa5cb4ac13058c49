package orrery.suites.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.file.RigFile;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Senses;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.Session;

/** The {@code text} and {@code graphics} suites, with the screen seen through a camera's stream. */
final class CameraRow {
  private static final int BITS_A_BYTE = 10;

  /** Passes everything on to the camera, and adds up the time that its looks cannot do without. */
  private static final class CountedLooks implements ScreenSense {
    private final ScreenSense camera;
    private int looks;
    private int cursorLooks;

    CountedLooks(ScreenSense camera) {
      this.camera = camera;
    }

    @Override
    public Sight look(Screen expected) {
      return camera.look(counted(expected));
    }

    @Override
    public Sight lookWithBlockOff(Screen expected) {
      return camera.lookWithBlockOff(counted(expected));
    }

    private Screen counted(Screen expected) {
      looks++;
      cursorLooks += expected.cursor() == null ? 0 : 1;
      return expected;
    }

    @Override
    public List<String> calibrate(Consumer<Bytes> show) {
      return camera.calibrate(show);
    }

    double leastMs() {
      return (double) looks * SimulatedCameraStream.GLASS.toMillis()
          + (double) cursorLooks * SimulatedCameraStream.BLINK.toMillis();
    }
  }

  private CameraRow() {}

  static List<BenchmarkResult> measure(BenchmarkFolder scratch)
      throws IOException, InterruptedException {
    Profile model = BenchmarkFolder.MODEL;
    Path pipe = scratch.folder().resolve("frames");
    int made = new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor();
    BenchmarkFolder.require(made == 0, "mkfifo failed.");
    List<Case> cases = CaseCatalog.of(model, List.of("text", "graphics"));
    try (PtyModule module = PtyModule.serve(Emulator.of(model));
        var unused = new SimulatedCameraStream(module, model.glass(), pipe);
        Rig rig = rig(scratch, module)) {
      CountedLooks looks = new CountedLooks(rig.senses().screen().orElseThrow());
      Senses senses = new Senses(rig.senses().gpo(), rig.senses().backlight(), Optional.of(looks));
      Rig counted =
          new Rig(rig.wiring(), rig.clock(), rig.link(), senses, rig.controls(), () -> {});
      long began = System.nanoTime();
      List<CaseResult> results;
      try (Session session = Session.open(counted, model, scratch.policy())) {
        results = cases.stream().limit(scratch.size(cases.size(), 1)).map(session::run).toList();
      }
      double ms = Samples.msSince(began);
      for (CaseResult result : results) {
        BenchmarkFolder.require(
            Set.of(Verdict.PASS, Verdict.RECORDED, Verdict.SKIPPED).contains(result.verdict()),
            "%s was %s under the camera. %s"
                .formatted(result.id(), result.verdict(), result.reason()));
      }
      return List.of(figure(ms, wireMs(results) + waitsMs(cases, results), looks));
    }
  }

  private static Rig rig(BenchmarkFolder scratch, PtyModule module) throws IOException {
    String text =
        """
        link: {serial: %s}
        senses: {screen: {camera: {stream: [cat, frames], overlay: overlay.png}}}
        """
            .formatted(module.path());
    return RigFile.read(Files.writeString(scratch.folder().resolve("camera.yaml"), text))
        .open(BenchmarkFolder.MODEL, BenchmarkFolder.nobody());
  }

  private static double wireMs(List<CaseResult> results) {
    return results.stream()
        .flatMap(result -> result.transcript().stream())
        .filter(traffic -> traffic.kind() != Traffic.Kind.EVENT)
        .mapToDouble(
            traffic -> 1e3 * BITS_A_BYTE * Bytes.hex(traffic.bytes()).size() / traffic.baud())
        .sum();
  }

  private static double waitsMs(List<Case> cases, List<CaseResult> results) {
    return IntStream.range(0, results.size())
        .filter(i -> results.get(i).verdict() != Verdict.SKIPPED)
        .boxed()
        .flatMap(i -> cases.get(i).needs().stream())
        .mapToDouble(need -> need instanceof Need.Patience waits ? waits.total().toMillis() : 0)
        .sum();
  }

  private static BenchmarkResult figure(double ms, double wireAndWaitsMs, CountedLooks looks) {
    double floor = wireAndWaitsMs + looks.leastMs();
    return new BenchmarkResult(
        "The text and graphics suites through a camera's stream, calibration included",
        BenchmarkResult.time(ms),
        BenchmarkResult.format(
            "%.2f x the %s that the wire, the waits, %d looks and %d blinks take",
            ms / floor, BenchmarkResult.time(floor), looks.looks, looks.cursorLooks),
        "2 x",
        ms <= 2 * floor);
  }
}
