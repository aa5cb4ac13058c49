package orrery.reports.diff;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.reports.Records.bounded;
import static orrery.reports.Records.found;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;
import static orrery.reports.Records.run;
import static orrery.reports.Records.sampled;
import static orrery.reports.Records.screen;
import static orrery.reports.Records.shown;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import orrery.fixtures.glass.Screen;
import orrery.reports.Records;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.reports.store.RunJson;

class ComparisonTest {
  private static final Check GOOD = reply("05", "05");
  private static final Check BAD = reply("05", "F8");
  private static final Check UNSEEN = Check.unobserved(Sense.REPLY, GOOD.step(), "05", "mute");

  private static List<RunRecord> runs(Object... oneEach) {
    return Arrays.stream(oneEach)
        .map(
            parts ->
                run(
                    result(
                        "a/b",
                        parts instanceof List<?> list ? list.toArray() : new Object[] {parts})))
        .toList();
  }

  private static Kind kind(List<RunRecord> before, List<RunRecord> after) {
    List<DiffFinding> findings = Comparison.of(before, after).findings();
    assertThat(findings).hasSize(1);
    return findings.get(0).kind();
  }

  private static Kind kind(Object before, Object after) {
    return kind(runs(before), runs(after));
  }

  private static Measurement latency(String name, double micros, int trials) {
    return sampled(name, IntStream.range(0, trials).mapToObj(i -> micros + i).toList());
  }

  @Test
  void whatUnitsDidIsComparedAndNotOnlyVerdicts() {
    assertThat(kind(GOOD, GOOD.after(900))).isEqualTo(Kind.SAME);
    assertThat(kind(GOOD, BAD)).isEqualTo(Kind.REGRESSED);
    assertThat(kind(BAD, GOOD)).isEqualTo(Kind.FIXED);
    assertThat(kind(BAD, reply("05", "06"))).isEqualTo(Kind.CHANGED);
    assertThat(kind(new Reading("text.scroll", "at-once"), new Reading("text.scroll", "neither")))
        .isEqualTo(Kind.CHANGED);
    Screen any = Screen.unknown(Records.GLASS);
    assertThat(kind(shown(any, screen("", 3)), shown(any, screen("", 4)))).isEqualTo(Kind.CHANGED);
  }

  @Test
  void theShapeOfALetterCountsOnlyWhereDotsWereAskedFor() {
    Screen any = Screen.unknown(Records.GLASS);
    assertThat(kind(shown(any, screen("A", 3)), shown(any, screen("A", 4)))).isEqualTo(Kind.SAME);
    Screen dots = screen("A", 2);
    assertThat(kind(shown(dots, screen("A", 3)), shown(dots, screen("A", 4))))
        .isEqualTo(Kind.CHANGED);
  }

  @Test
  void aCustomCharacterIsItsDotsWhateverASenseCallsIt() {
    Screen any = Screen.unknown(Records.GLASS);
    assertThat(kind(shown(any, screen("①", 3)), shown(any, screen("▒", 3)))).isEqualTo(Kind.SAME);
    assertThat(kind(shown(any, screen("①", 0)), shown(any, screen(" ", 0)))).isEqualTo(Kind.SAME);
    assertThat(kind(shown(any, screen("①", 3)), shown(any, screen("▒", 4))))
        .isEqualTo(Kind.CHANGED);
    assertThat(kind(shown(any, screen("A", 3)), shown(any, screen("▒", 4))))
        .isEqualTo(Kind.CHANGED);
  }

  @Test
  void identityIsNotBehaviour() {
    Function<String, Check> serial =
        number -> Check.judged(Sense.REPLY, true, "keep reply 2", "", number).asIdentity(true);
    assertThat(kind(serial.apply("00 01"), serial.apply("00 02"))).isEqualTo(Kind.SAME);
    assertThat(kind(serial.apply("00 01"), serial.apply("00").withVerdict(Verdict.FAIL)))
        .isEqualTo(Kind.REGRESSED);
  }

  @Test
  void whatOnlyOneSideSawIsNeverAgreement() {
    assertThat(kind(GOOD, UNSEEN)).isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(UNSEEN, BAD)).isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(GOOD, Verdict.SKIPPED)).isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(Comparison.of(runs(UNSEEN), runs(UNSEEN)).status()).isEqualTo(3);
    assertThat(Comparison.of(runs(GOOD), List.of(run(result("a/other", GOOD)))).status())
        .isEqualTo(3);
  }

  @Test
  void checksPairByStepAndNotByPosition() {
    Check extra = reply("57", "57");
    Comparison comparison = Comparison.of(runs(GOOD), runs(List.of(extra, GOOD)));
    assertThat(comparison.status()).isZero();
    assertThat(comparison.compared()).isEqualTo(1);
    Check unread = Check.judged(Sense.REPLY, false, "nothing is left unread", "nothing", "00");
    assertThat(kind(GOOD, List.of(GOOD, unread))).isEqualTo(Kind.REGRESSED);
  }

  @Test
  void oneBadUnitInABatchShows() {
    DiffFinding finding =
        Comparison.of(runs(GOOD, GOOD), runs(GOOD, BAD, GOOD)).differences().get(0);
    assertThat(finding.kind()).isEqualTo(Kind.REGRESSED);
    assertThat(finding.steps().get(0).after()).isEqualTo("05 in 2 of 3 runs; F8 in 1 of 3 runs");
    assertThat(kind(runs(GOOD, BAD), runs(BAD, GOOD))).isEqualTo(Kind.SAME);
  }

  @Test
  void aTimingNeedsBothSignificanceAndSize() {
    assertThat(kind(latency("t", 5000, 30), latency("t", 6500, 30))).isEqualTo(Kind.SLOWER);
    assertThat(kind(latency("t", 6500, 30), latency("t", 5000, 30))).isEqualTo(Kind.FASTER);
    assertThat(kind(latency("t", 5000, 30), latency("t", 5300, 30))).isEqualTo(Kind.SAME);
    assertThat(kind(latency("t", 5000, 2), latency("t", 6500, 2))).isEqualTo(Kind.NOT_COMPARABLE);
  }

  @Test
  void significanceAllowsForTheNumberCompared() {
    // 2.75 standard errors apart, which chance gives 6 times in 1,000.
    List<Measurement> before = new ArrayList<>(List.of(found("t", "us", 804, 1196)));
    List<Measurement> after = new ArrayList<>(List.of(found("t", "us", 1354, 1746)));
    assertThat(Comparison.of(runs(before), runs(after)).status()).isEqualTo(1);
    before.add(found("u", "us", 90, 110));
    after.add(found("u", "us", 90, 110));
    assertThat(Comparison.of(runs(before), runs(after)).status()).isZero();
  }

  @Test
  void whatAMeasuringCaseRecordsInRealTimeCountsOnceRepeated() {
    Function<String, List<Object>> loses =
        which ->
            List.of(
                Check.of(Sense.REPLY, Verdict.RECORDED, "overrun", "", which),
                found("n", "bytes", 80, 80));
    List<RunRecord> before = runs(loses.apply("newest"), loses.apply("newest"));
    List<RunRecord> after = runs(loses.apply("oldest"), loses.apply("oldest"));
    assertThat(Comparison.of(before.subList(0, 1), after).of(Kind.NOT_COMPARABLE)).hasSize(1);
    assertThat(Comparison.of(before, after).of(Kind.CHANGED)).hasSize(1);
  }

  @Test
  void aRateOnARealClockMustHalveOrBeRepeated() {
    Measurement fast = found("r", "bytes/s", 990, 1010);
    Measurement slower = found("r", "bytes/s", 690, 710);
    assertThat(kind(fast, slower)).isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(runs(fast, fast), runs(slower, slower))).isEqualTo(Kind.SLOWER);
    assertThat(kind(found("r", "bytes/s", 390, 410), fast)).isEqualTo(Kind.FASTER);
  }

  @Test
  void theHostsOwnJitterIsNotTheUnits() {
    assertThat(
            kind(
                List.of(GOOD, latency("i2c.host-jitter", 5000, 30)),
                List.of(GOOD, latency("i2c.host-jitter", 9000, 30))))
        .isEqualTo(Kind.SAME);
  }

  @Test
  void aBusyHostIsNotASlowerUnit() {
    List<Double> busy =
        IntStream.range(0, 60).mapToObj(i -> i % 4 == 0 ? 1100.0 : 4000.0 + i).toList();
    assertThat(kind(latency("t", 1000, 60), sampled("t", busy))).isEqualTo(Kind.NOT_COMPARABLE);
  }

  @Test
  void unitsThatDifferAmongThemselvesProveNothing() {
    List<RunRecord> before =
        runs(latency("t", 5000, 50), latency("t", 5100, 50), latency("t", 9000, 50));
    List<RunRecord> after =
        runs(latency("t", 7000, 50), latency("t", 7100, 50), latency("t", 7200, 50));
    assertThat(kind(before, after)).isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(before.subList(0, 2), after)).isEqualTo(Kind.SLOWER);
  }

  @Test
  void boundsAndIntervalsSayNoMoreThanTheyKnow() {
    assertThat(kind(found("n", "bytes", 96, 96), found("n", "bytes", 88, 88)))
        .isEqualTo(Kind.CHANGED);
    assertThat(kind(found("n", "bytes", 96, 96), found("n", "bytes", 95, 95))).isEqualTo(Kind.SAME);
    assertThat(kind(found("g", "us", 100, 300), found("g", "us", 250, 450)))
        .isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(bounded("g", null, 90.0), bounded("g", null, 200.0)))
        .isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(bounded("g", null, 500.0), found("g", "us", 395, 405)))
        .isEqualTo(Kind.NOT_COMPARABLE);
    assertThat(kind(bounded("g", null, 90.0), found("g", "us", 395, 405))).isEqualTo(Kind.SLOWER);
  }

  @Test
  void unlikeHostsAreWarnedOfAndACutRunHasNoVerdict() {
    RunRecord here = runs(GOOD).get(0);
    String json = RunJson.write(here);
    RunRecord there =
        RunJson.read("there", json.replace("\"bench\"", "\"laptop\"").replace("FT232R", "CH340"));
    assertThat(Comparison.of(List.of(here), List.of(there)).warnings())
        .hasSize(2)
        .anyMatch(each -> each.contains("FT232R against CH340"));
    RunRecord cut = RunJson.read("cut", json.replace("\"complete\":true", "\"complete\":false"));
    assertThat(Comparison.of(List.of(here), List.of(cut)).status()).isEqualTo(3);
  }

  @Test
  void aMatrixShowsWhereEachChangeCameAndCatchesDrift() {
    List<RunGroup> sides =
        List.of(
            new RunGroup("a", runs(List.of(GOOD, latency("t", 5000, 30)))),
            new RunGroup("b", runs(List.of(BAD, latency("t", 5400, 30)))),
            new RunGroup("c", runs(List.of(GOOD, latency("t", 5800, 30)))));
    Revisions revisions = Revisions.of(sides, Deviations.NONE);
    assertThat(revisions.matrix()).extracting(Revisions.Row::subject).containsExactly("a/b", "t");
    assertThat(revisions.matrix().get(0).cells())
        .extracting(cell -> cell.did() + cell.remark())
        .containsExactly("pass: 05", "fail: F8 [regressed]", "pass: 05 [fixed]");
    assertThat(revisions.comparisons().get(2).of(Kind.SLOWER)).hasSize(1);
  }

  @Test
  void theTestsGiveTextbookProbabilities() {
    // U = 0 of 36, so z = 17.5 / sqrt(39).
    assertThat(
            SignificanceTests.rankTest(
                new double[] {1, 2, 3, 4, 5, 6}, new double[] {7, 8, 9, 10, 11, 12}))
        .isBetween(0.00507, 0.00508);
    assertThat(SignificanceTests.rankTest(new double[] {1, 1}, new double[] {1, 1})).isEqualTo(1);
    // t = 3.674 with 4 degrees of freedom.
    assertThat(SignificanceTests.welchTest(new double[] {1, 2, 3}, new double[] {4, 5, 6}))
        .isBetween(0.0213, 0.0214);
    assertThat(SignificanceTests.holm(new double[] {0.25, 0.0625, 0.1875}))
        .containsExactly(0.375, 0.1875, 0.375);
  }
}
