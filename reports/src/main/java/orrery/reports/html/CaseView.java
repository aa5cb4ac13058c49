package orrery.reports.html;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Match;
import orrery.reports.picture.ScreenPane;
import orrery.reports.picture.WaveformPicture;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;
import orrery.reports.summary.PageAnchors;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;

/** A case on the page. One that needs attention is shown at length, the rest in brief. */
record CaseView(
    String anchor,
    String id,
    String model,
    String verdict,
    String why,
    boolean unlike,
    List<String> clauses,
    String reason,
    String side,
    boolean twoSided,
    List<Row> checks,
    String checksLeftOut,
    List<LabelledValue> findings,
    List<TranscriptView> transcripts,
    String again) {

  /** A check, or several in a row that came to the same. */
  record Row(
      String verdict,
      String place,
      String step,
      String times,
      Value expected,
      Value emulator,
      Value observed,
      String hint,
      List<ScreenPane> panes,
      String waveform) {}

  /** What was expected or seen, and a remark on it. */
  record Value(String text, String remark) {}

  private record Run(Check check, @Nullable Check reference, int times) {}

  static CaseView of(UnitRun run, CaseResult result, boolean unlike) {
    Unit unit = run.unit();
    CaseResult reference = run.reference().get(result.id());
    boolean atLength = needsAttention(result) || unlike;
    List<Run> runs = runs(result, reference);
    List<Run> shown = chosen(unit, runs, atLength ? 30 : 8);
    List<TranscriptView> transcripts = new ArrayList<>();
    if (atLength && reference != null && !reference.transcript().isEmpty()) {
      transcripts.add(TranscriptView.of("emulator", fromItsStart(reference), 60));
    }
    if (!(atLength ? result.transcript() : result.ownTraffic()).isEmpty()) {
      transcripts.add(
          TranscriptView.of(
              ReportWording.side(unit),
              atLength ? fromItsStart(result) : result.ownTraffic(),
              atLength ? 60 : 12));
    }
    return new CaseView(
        PageAnchors.of(result),
        result.id(),
        result.model(),
        result.excused() ? "known" : result.verdict().toString(),
        result.verdict() == Verdict.RECORDED ? "" : ReportWording.why(result),
        unlike,
        unit.cited(result.clauses()).stream()
            .map(clause -> (atLength ? unit.manual() + ", " : "") + ReportWording.clause(clause))
            .toList(),
        result.excused() ? "Known deviation: " + result.deviation() : result.reason(),
        ReportWording.side(unit),
        reference != null,
        rows(unit, shown, atLength ? 3 : 1),
        runs.size() > shown.size()
            ? "The other checks of "
                + ReportWording.number(result.checks().size())
                + " are in run.json."
            : "",
        result.measurements().stream()
            .map(each -> new LabelledValue(ReportWording.title(each), ReportWording.figure(each)))
            .toList(),
        transcripts,
        atLength ? result.again() : "");
  }

  /** The preparing is the same in every case; but the putting back can be what failed. */
  private static List<Traffic> fromItsStart(CaseResult result) {
    List<Traffic> all = result.transcript();
    List<Traffic> own = result.ownTraffic();
    return own.isEmpty() ? all : all.subList(all.indexOf(own.get(0)), all.size());
  }

  static boolean needsAttention(CaseResult result) {
    return result.verdict() == Verdict.FAIL || result.verdict() == Verdict.ERROR;
  }

  private static List<Run> runs(CaseResult result, @Nullable CaseResult reference) {
    Map<String, Check> others = CheckPairs.of(reference);
    List<Run> runs = new ArrayList<>();
    CheckPairs.of(result)
        .forEach(
            (key, check) -> {
              Run run = new Run(check, others.get(key), 1);
              int last = runs.size() - 1;
              if (last >= 0 && repeats(runs.get(last), run)) {
                runs.set(last, new Run(check, run.reference(), runs.get(last).times() + 1));
              } else {
                runs.add(run);
              }
            });
    return runs;
  }

  private static boolean repeats(Run earlier, Run later) {
    return earlier.check().step().equals(later.check().step())
        && earlier.check().verdict() == later.check().verdict()
        && earlier.check().observed().equals(later.check().observed())
        && Objects.equals(earlier.check().pictures(), later.check().pictures())
        && Objects.equals(earlier.check().waveform(), later.check().waveform());
  }

  /** So many checks in their order, keeping the weightiest. */
  private static List<Run> chosen(Unit unit, List<Run> runs, int most) {
    return runs.size() <= most
        ? runs
        : weightiest(unit, runs, run -> true, most).map(runs::get).toList();
  }

  /** Failures, then differences from the emulator, then the latest: as indexes, in order. */
  private static Stream<Integer> weightiest(
      Unit unit, List<Run> runs, Predicate<Run> eligible, int most) {
    int[] weights = runs.stream().mapToInt(run -> weight(unit, run)).toArray();
    return IntStream.range(0, runs.size())
        .filter(i -> eligible.test(runs.get(i)))
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(i -> -weights[i])
                .thenComparingInt(i -> weights[i] > 0 ? i : -i))
        .limit(most)
        .sorted();
  }

  private static int weight(Unit unit, Run run) {
    if (run.check().verdict() == Verdict.FAIL) {
      return 2;
    }
    return CheckPairs.compare(unit.glass(), run.check(), run.reference()) == Match.DIFFERS ? 1 : 0;
  }

  private static List<Row> rows(Unit unit, List<Run> runs, int mostPictures) {
    Predicate<Run> drawable = run -> run.check().pictures() != null;
    int heaviest =
        runs.stream().filter(drawable).mapToInt(run -> weight(unit, run)).max().orElse(0);
    List<Integer> drawn =
        weightiest(unit, runs, drawable.and(run -> weight(unit, run) == heaviest), mostPictures)
            .toList();
    List<Row> rows = new ArrayList<>();
    for (Run run : runs) {
      Check check = run.check();
      List<ScreenPane> panes =
          drawn.contains(rows.size()) ? ScreenPane.of(unit, check, run.reference()) : List.of();
      rows.add(
          new Row(
              check.verdict().toString(),
              check.place(),
              ReportWording.observed(check.step()),
              run.times() > 1 ? "× " + run.times() : "",
              new Value(ReportWording.observed(check.expected()), ""),
              value(run.reference()),
              value(check),
              check.hint(),
              panes,
              check.waveform() == null ? "" : WaveformPicture.svg(check.waveform())));
    }
    return rows;
  }

  private static Value value(@Nullable Check check) {
    if (check == null || !check.wasObserved()) {
      return new Value("", "not observed");
    }
    String after = check.afterUs() == null ? "" : "after " + ReportWording.micros(check.afterUs());
    return new Value(
        ReportWording.observed(check.observed()), check.byPerson() ? "judged by a person" : after);
  }
}
