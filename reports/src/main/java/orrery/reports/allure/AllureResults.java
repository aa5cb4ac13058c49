package orrery.reports.allure;

import io.qameta.allure.FileSystemResultsWriter;
import io.qameta.allure.model.Attachment;
import io.qameta.allure.model.Label;
import io.qameta.allure.model.Link;
import io.qameta.allure.model.Parameter;
import io.qameta.allure.model.Stage;
import io.qameta.allure.model.Status;
import io.qameta.allure.model.StatusDetails;
import io.qameta.allure.model.StepResult;
import io.qameta.allure.model.TestResult;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.clause.Clause;
import orrery.reports.console.FailureText;
import orrery.reports.picture.GlassPicture;
import orrery.reports.picture.ScreenPane;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;
import orrery.reports.summary.PageAnchors;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.VerdictCounts;

/**
 * Writes a run as Allure's result files. Allure has no status for what was unobserved, only
 * recorded or a known deviation; each is skipped there, under a category of its own.
 */
public final class AllureResults {
  /** The names of the result and attachment files, by which an earlier run's are known. */
  public static final Pattern NAMES =
      Pattern.compile("orrery-[0-9a-f-]{36}-(result\\.json|\\d+-attachment\\.(txt|svg))");

  private static final int MOST_STEPS = 20;
  private static final int MOST_PICTURES = 3;
  private static final int MOST_ENTRIES = 400;

  private final Path folder;
  private final RunRecord run;
  private long clockMs;
  private int attachments;

  private AllureResults(Path folder, RunRecord run) {
    this.folder = folder;
    this.run = run;
    clockMs = startMs(run);
  }

  /** Writes into a folder that exists. */
  public static void write(RunRecord run, Path folder) throws IOException {
    AllureResults results = new AllureResults(folder, run);
    FileSystemResultsWriter writer = new FileSystemResultsWriter(folder);
    for (UnitRun each : UnitRun.of(run)) {
      for (CaseResult result : each.cases()) {
        TestResult test = results.result(each.unit(), result, each.reference().get(result.id()));
        // A category takes its cases by their message.
        each.causeOf(result)
            .ifPresent(
                cause ->
                    test.getStatusDetails()
                        .setMessage(
                            AllureEnvironment.label(run, cause)
                                + ": "
                                + AllureEscaping.of(cause.summary())));
        writer.write(test);
      }
    }
    Optional<CaseResult> whole = VerdictCounts.wholeRun(run);
    if (whole.isPresent()) {
      writer.write(results.bare(whole.get(), "orrery", 0));
    }
    AllureEnvironment.write(run, folder);
  }

  private TestResult bare(CaseResult result, String model, long micros) {
    String name = model + " " + result.id();
    long start = clockMs;
    clockMs += micros / 1000;
    String why = AllureEscaping.of(ReportWording.outcome(result));
    return new TestResult()
        .setUuid("orrery-" + uuid(run.started() + name))
        .setHistoryId(uuid(name))
        .setTestCaseId(uuid(result.id()))
        .setName(result.id())
        .setFullName(name)
        .setStatus(result.excused() ? Status.SKIPPED : status(result.verdict()))
        .setStatusDetails(
            new StatusDetails()
                .setKnown(result.excused())
                .setMessage(result.verdict() == Verdict.PASS ? null : why))
        .setStage(Stage.FINISHED)
        .setStart(start)
        .setStop(clockMs)
        .setLabels(
            List.of(
                label("parentSuite", model),
                label("suite", result.suite()),
                label("tag", result.verdict().toString()),
                label("host", run.host().name()),
                label("thread", model)));
  }

  private TestResult result(Unit unit, CaseResult result, @Nullable CaseResult reference)
      throws IOException {
    TestResult test = bare(result, unit.model(), UnitRun.realMicros(unit, result));
    if (result.verdict() == Verdict.FAIL || result.verdict() == Verdict.ERROR) {
      test.getStatusDetails().setTrace(AllureEscaping.of(FailureText.of(unit, result, reference)));
    }
    test.getParameters().add(parameter("model", unit.model()));
    test.getParameters().add(parameter("rig", unit.rig().kind()));
    result
        .readings()
        .forEach(
            each ->
                test.getParameters().add(parameter(each.clause(), each.taken()).setExcluded(true)));
    result
        .measurements()
        .forEach(
            each ->
                test.getParameters()
                    .add(
                        parameter(ReportWording.title(each), ReportWording.figure(each))
                            .setExcluded(true)));
    StringBuilder description = new StringBuilder();
    for (Clause clause : unit.cited(result.clauses())) {
      description.append("<p>").append(ReportWording.markup(clause.requirement())).append("</p>");
      test.getLinks()
          .add(
              new Link()
                  .setType("link")
                  .setName(unit.manual() + ", §" + clause.section() + " (" + clause.id() + ")")
                  .setUrl("../index.html#" + PageAnchors.of(unit, clause)));
    }
    test.setDescriptionHtml(description.isEmpty() ? null : description.toString());
    steps(test, unit, result, reference);
    transcript(test, ReportWording.side(unit), result);
    if (reference != null && result.verdict() == Verdict.FAIL) {
      transcript(test, "emulator", reference);
    }
    return test;
  }

  /** The first checks and the first failures; a case may have thousands that pass. */
  private void steps(TestResult test, Unit unit, CaseResult result, @Nullable CaseResult reference)
      throws IOException {
    Map<String, Check> others = CheckPairs.of(reference);
    int pictures = result.verdict() == Verdict.FAIL ? MOST_PICTURES : 1;
    int left = 0;
    for (Map.Entry<String, Check> entry : CheckPairs.of(result).entrySet()) {
      Check check = entry.getValue();
      boolean failed = check.verdict() == Verdict.FAIL;
      if (test.getSteps().size() >= (failed ? 2 * MOST_STEPS : MOST_STEPS)) {
        left++;
        continue;
      }
      Check other = others.get(entry.getKey());
      StepResult step = step(unit, check, other);
      if (pictures > 0
          && check.pictures() != null
          && (failed || result.verdict() != Verdict.FAIL)) {
        pictures--;
        List<ScreenPane> panes = ScreenPane.of(unit, check, other);
        if (!panes.isEmpty()) {
          step.getAttachments()
              .add(
                  attach(
                      test, "screens", "image/svg+xml", GlassPicture.sheet(unit.glass(), panes)));
        }
      }
      test.getSteps().add(step);
    }
    if (left > 0) {
      test.getSteps()
          .add(
              new StepResult()
                  .setName(ReportWording.count(left, "more check") + " in run.json")
                  .setStatus(test.getStatus()));
    }
  }

  private static StepResult step(Unit unit, Check check, @Nullable Check reference) {
    StepResult step = new StepResult().setName(check.step()).setStatus(status(check.verdict()));
    Map<String, String> values = new LinkedHashMap<>();
    values.put("expected", check.expected());
    values.put("emulator", reference == null ? "" : reference.observed());
    values.put(ReportWording.side(unit), check.wasObserved() ? check.observed() : "not observed");
    values.put(
        "note", check.byPerson() ? ("judged by a person " + check.hint()).strip() : check.hint());
    values.values().removeIf(String::isEmpty);
    values.forEach((name, value) -> step.getParameters().add(parameter(name, value)));
    return step;
  }

  private void transcript(TestResult test, String side, CaseResult result) throws IOException {
    List<Traffic> transcript = result.transcript();
    StringBuilder text = new StringBuilder();
    for (Traffic each : transcript.subList(0, Math.min(transcript.size(), MOST_ENTRIES))) {
      String time = BigDecimal.valueOf(each.atUs(), 3).toPlainString();
      text.append(" ".repeat(Math.max(0, 10 - time.length())) + time + " ms  " + each.kind() + "  ")
          .append((each.bytes() + "  " + each.meaning()).strip())
          .append('\n');
    }
    if (transcript.size() > MOST_ENTRIES) {
      text.append(
          ReportWording.number(transcript.size() - MOST_ENTRIES)
              + " more entries are in run.json\n");
    }
    if (!text.isEmpty()) {
      test.getAttachments()
          .add(
              attach(
                  test, "bytes: " + side, "text/plain", ReportWording.printable(text.toString())));
    }
  }

  private Attachment attach(TestResult test, String name, String type, String content)
      throws IOException {
    String source =
        test.getUuid()
            + "-"
            + ++attachments
            + "-attachment."
            + (type.startsWith("text") ? "txt" : "svg");
    Files.writeString(folder.resolve(source), content);
    return new Attachment().setName(name).setType(type).setSource(source);
  }

  private static Status status(Verdict verdict) {
    return switch (verdict) {
      case PASS -> Status.PASSED;
      case FAIL -> Status.FAILED;
      case ERROR -> Status.BROKEN;
      case UNOBSERVED, RECORDED, SKIPPED -> Status.SKIPPED;
    };
  }

  private static Label label(String name, String value) {
    return new Label().setName(name).setValue(value);
  }

  private static Parameter parameter(String name, String value) {
    // HTML folds a run of blanks into one, and on a screen's row each of them counts.
    String kept = ReportWording.observed(value).replace("  ", " " + Character.toString(0xA0));
    return new Parameter().setName(name).setValue(AllureEscaping.of(kept));
  }

  private static String uuid(String name) {
    return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
  }

  private static long startMs(RunRecord run) {
    try {
      return Instant.parse(run.started()).toEpochMilli();
    } catch (DateTimeParseException unknown) {
      return 0;
    }
  }
}
