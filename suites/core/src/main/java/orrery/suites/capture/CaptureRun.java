package orrery.suites.capture;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.clause.Clauses;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.I2cAddress;
import orrery.reports.console.ConsoleReport;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.reports.record.Unit.RigFacts;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.rigs.capture.CaptureEvent;
import orrery.rigs.capture.CaptureEvent.Kind;
import orrery.rigs.capture.CaptureLines;
import orrery.rigs.capture.I2cDecoder;
import orrery.rigs.capture.SerialDecoder;
import orrery.suites.run.RunLog;
import orrery.suites.session.RunFacts;

/** A run on traffic that another host produced: the record, and the screen that it should leave. */
public record CaptureRun(RunRecord record, Optional<Screen> screen) {
  /** The kinds of rig under which a capture is recorded. */
  static final String ON_BUS = "i2c-capture";

  static final String ON_CABLE = "capture";

  private static final int MOST_SHOWN = 20;

  /** What is to be judged, and who else wants each event. */
  public record Request(
      Profile profile, CaptureLines lines, List<String> command, Consumer<CaptureEvent> events) {}

  /** Judges SCL and SDA. Without an address, the module is looked for. */
  public static CaptureRun ofBus(Request request, Optional<I2cAddress> given) {
    RunLog log = new RunLog(0);
    CaptureCases cases = new CaptureCases(request.profile(), request.lines());
    I2cAddress address =
        given.orElseGet(() -> ModuleAddress.find(request.lines(), request.profile()));
    BusJudge judge = new BusJudge(cases, address);
    List<String> notes =
        I2cDecoder.decode(
            request.lines(),
            I2cDecoder.Mode.STRICT,
            request.events().andThen(cases.excerpts::see).andThen(judge::see));
    judge.finish(request.lines().endNanos());
    RigFacts rig = rig(request, ON_BUS, "address " + address, 0, List.of(Sense.REPLY, Sense.ACK));
    return of(request, log, cases, judge.replay, rig, notes);
  }

  /** Judges the host's line, and the module's if there is a second, from a first speed. */
  public static CaptureRun ofSerial(Request request, int baud) {
    RunLog log = new RunLog(0);
    CaptureCases cases = new CaptureCases(request.profile(), request.lines());
    List<Kind> directions = List.of(Kind.TX, Kind.RX).subList(0, request.lines().names().size());
    boolean bothWays = directions.contains(Kind.RX);
    SerialJudge judge = new SerialJudge(cases, baud, bothWays);
    Consumer<CaptureEvent> others = request.events().andThen(cases.excerpts::see);
    List<String> notes =
        SerialDecoder.decodeWholeBytes(
            request.lines(),
            directions,
            request.profile().commands(),
            judge::baud,
            frame -> {
              others.accept(frame);
              judge.see(frame);
            });
    judge.finish(request.lines().endNanos());
    RigFacts rig = rig(request, ON_CABLE, "", baud, bothWays ? List.of(Sense.REPLY) : List.of());
    return of(request, log, cases, judge.replay, rig, notes);
  }

  /** For the console: the first traffic, the screen, each failure, and the summary. */
  public String inWords() {
    StringBuilder text = new StringBuilder();
    List<Traffic> traffic =
        record.cases().stream().flatMap(each -> each.transcript().stream()).toList();
    for (Traffic each : traffic.subList(0, Math.min(MOST_SHOWN, traffic.size()))) {
      String what = each.meaning().isEmpty() ? each.bytes() : each.meaning();
      text.append(
          String.format(
              Locale.ROOT, "%12.3f ms  %-8s  %s\n", each.atUs() / 1e3, each.kind(), what));
    }
    text.append(traffic.size() > MOST_SHOWN ? "The report has more of the traffic.\n" : "");
    screen.ifPresent(
        last ->
            text.append(
                "\nThe emulator's screen after these bytes:\n"
                    + ReportWording.screen(last)
                    + "\n\n"));
    record.cases().stream()
        .flatMap(each -> each.checks().stream())
        .flatMap(check -> unjudged(check).stream())
        .distinct()
        .limit(MOST_SHOWN)
        .forEach(text::append);
    return text + ConsoleReport.whole(record);
  }

  /** The summary only counts these, yet one may be the very cause that the user looks for. */
  private static Optional<String> unjudged(Check check) {
    if (check.verdict() == Verdict.UNOBSERVED && check.sense() != Sense.SCREEN) {
      return Optional.of("Not observed (" + check.step() + "): " + check.hint() + "\n");
    }
    return check.verdict() == Verdict.RECORDED && check.waveform() != null
        ? Optional.of(
            "Not judged (" + check.step() + "): " + check.observed() + " " + check.hint() + "\n")
        : Optional.empty();
  }

  private static RigFacts rig(
      Request request, String kind, String adapter, int baud, List<Sense> senses) {
    return new RigFacts(
        kind, request.lines().path().toString(), adapter, true, baud, senses, List.of());
  }

  private static CaptureRun of(
      Request request,
      RunLog log,
      CaptureCases cases,
      Replay replay,
      RigFacts rig,
      List<String> notes) {
    Profile profile = request.profile();
    Unit unit =
        new Unit(
            profile.id(),
            profile.manual(),
            profile.glass(),
            rig,
            replay.replies.answerTo("read-type"),
            replay.replies.answerTo("read-version"),
            replay.replies.answerTo("read-serial-number")
                + replay.replies.answerTo("read-customer-data"),
            "",
            replay.memoryWrites(),
            RunFacts.assumptions(profile),
            Clauses.of(profile.id()),
            List.of(),
            "");
    String again =
        request.command().stream().map(RunFacts::quoted).collect(Collectors.joining(" "));
    cases.results(again).forEach(log::add);
    List<String> warnings = Stream.concat(notes.stream(), cases.leftOut().stream()).toList();
    RunRecord record = log.record(List.of(unit), warnings, "", true);
    return new CaptureRun(
        record, Optional.of(replay.unit.screen()).filter(each -> replay.heardAnything()));
  }
}
