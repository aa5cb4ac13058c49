package orrery.suites.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Traffic;
import orrery.reports.record.Verdict;
import orrery.rigs.capture.BaudFinder;
import orrery.rigs.capture.CaptureFile;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.Signals;

/** Judges the signals that a test draws. */
abstract class DrawnCaptures {
  static final Profile LCD = Profiles.load("lcd2041");
  static final Profile GLK = Profiles.load("glk12232");
  static final int BAUD = 19_200;

  @TempDir Path folder;

  CaptureRun.Request request(Signals signals, Profile profile, String... channels)
      throws IOException {
    CaptureLines lines =
        CaptureFile.open(signals.csv(folder.resolve("capture.csv"))).lines(List.of(channels));
    return new CaptureRun.Request(profile, lines, List.of("again"), event -> {});
  }

  CaptureRun bus(Signals signals) throws IOException {
    return CaptureRun.ofBus(request(signals, LCD, "SCL", "SDA"), Optional.empty());
  }

  CaptureRun serial(Signals signals, Profile profile) throws IOException {
    CaptureRun.Request request = request(signals, profile, "TX", "RX");
    return CaptureRun.ofSerial(
        request, new BaudFinder(request.lines(), 0).findFirst(profile).orElseThrow());
  }

  static Signals sent(String hex, int baud) {
    return Signals.serial().send(0, Bytes.hex(hex), baud);
  }

  static CaseResult result(CaptureRun run, String name) {
    return run.record().cases().stream()
        .filter(each -> each.id().equals("capture/" + name))
        .findFirst()
        .orElseThrow();
  }

  static List<String> failed(CaptureRun run) {
    return run.record().cases().stream()
        .filter(each -> each.verdict() == Verdict.FAIL)
        .map(each -> each.id().substring(8))
        .toList();
  }

  static String traffic(CaptureRun run, String between) {
    return result(run, "commands").transcript().stream()
        .map(Traffic::bytes)
        .filter(each -> !each.isEmpty())
        .collect(Collectors.joining(between));
  }

  static double figure(CaptureRun run, String name) {
    return run.record().cases().stream()
        .flatMap(each -> each.measurements().stream())
        .filter(each -> each.name().equals("capture." + name))
        .findFirst()
        .orElseThrow()
        .value();
  }
}
