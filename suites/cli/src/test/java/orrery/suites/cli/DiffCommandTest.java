package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.Records;
import orrery.reports.diff.Comparison;
import orrery.reports.diff.DiffFinding;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.store.RunFolder;
import orrery.suites.run.CaseCatalog;
import orrery.suites.run.EmulatedUnit;
import orrery.suites.session.SessionPolicy;

class DiffCommandTest {
  @TempDir Path folder;

  private Path run(String name, String... more) {
    Path out = folder.resolve(name);
    Cli.run(
        Stream.concat(
                Stream.of(
                    "run", "--model", "lcd2041", "--case", "text/letters-and-digits", "--out", out),
                Stream.of(more))
            .toArray());
    return out;
  }

  private static RunRecord whole(String model) {
    Profile profile = Profiles.load(model);
    EmulatedUnit emulated =
        new EmulatedUnit(profile, List.of(), SessionPolicy.standard(), false, rig -> rig);
    List<CaseResult> cases =
        CaseCatalog.of(profile).stream().map(each -> emulated.session(each).run(each)).toList();
    return Records.run(emulated.session().unit(), cases, List.of());
  }

  @Test
  void theTwoGenerationsDifferAsTheirManualsDo() {
    Comparison comparison =
        Comparison.of(List.of(whole("lcd2041-legacy")), List.of(whole("lcd2041")));
    assertThat(comparison.of(Kind.REGRESSED)).isEmpty();
    assertThat(comparison.of(Kind.FIXED)).isEmpty();
    assertThat(comparison.of(Kind.CHANGED))
        .extracting(each -> each.subject() + " " + each.before() + " > " + each.after())
        .anyMatch(each -> each.matches("framing/gpo-on .*0 bytes > .*1 byte"))
        .anyMatch(each -> each.matches("replies/version nothing > .*57"))
        .anyMatch(each -> each.equals("text/wrap-at-power-up off > on"))
        .anyMatch(each -> each.startsWith("text/scroll-at-power-up "));
    assertThat(comparison.of(Kind.NOT_COMPARABLE))
        .filteredOn(each -> each.note().equals("only after has the case"))
        .extracting(DiffFinding::subject)
        .contains("baud/9600", "graphics/ten-medium-digits-differ", "settings/gpo-3-switches");
    assertThat(comparison.of(Kind.SAME))
        .extracting(DiffFinding::subject)
        .contains("replies/module-type", "text/letters-and-digits");
  }

  @Test
  void aFaultShowsInEveryOutputUntilItIsAKnownDeviation() throws IOException {
    Path sound = run("sound");
    Path faulty = run("faulty", "--fault", "dead-column:0");
    Path out = folder.resolve("diff");
    assertThat(Cli.run("diff", sound, sound).status()).isZero();
    Cli diff = Cli.run("diff", sound, faulty, "--out", out);
    assertThat(diff.status()).isEqualTo(1);
    assertThat(diff.out()).contains("Regressed (1)", "text/letters-and-digits");
    assertThat(out.resolve("diff.md"))
        .content(StandardCharsets.UTF_8)
        .contains("### Regressed", "| text/letters-and-digits |");
    assertThat(out.resolve("index.html"))
        .content(StandardCharsets.UTF_8)
        .contains("class=\"differs\"");
    assertThat(
            new ObjectMapper()
                .readTree(out.resolve("diff.json").toFile())
                .at("/comparisons/0/findings/0/kind")
                .asText())
        .isEqualTo("regressed");
    assertThat(Cli.run("diff", sound, faulty + "," + sound).out()).contains("in 1 of 2 runs");
    assertThat(Cli.run("diff", sound, faulty, sound).out()).contains("[regressed]", "[fixed]");

    Path known = folder.resolve("known.yaml");
    assertThat(
            Cli.run("report", faulty, "--write-deviations", known, "--reason", "Bezel hides it")
                .status())
        .isZero();
    Cli excused = Cli.run("diff", sound, faulty, "--deviations", known);
    assertThat(excused.status()).isZero();
    assertThat(excused.out()).contains("Bezel hides it");
    RunRecord again =
        RunFolder.read(run("again", "--fault", "dead-column:0", "--deviations", known.toString()));
    assertThat(again.status()).isZero();
    assertThat(again.cases().get(0).deviation()).isEqualTo("Bezel hides it");
    assertThat(RunFolder.read(run("mended", "--deviations", known.toString())).warnings())
        .singleElement()
        .asString()
        .contains("gone away");
  }

  @Test
  void changesWithOneCauseStandTogetherAndDifferingBytesAreMarked() {
    Path sound = run("sound", "--case", "text/set-cursor-*", "--case", "replies/customer-data-*");
    Path faulty =
        run(
            "faulty",
            "--case",
            "text/set-cursor-*",
            "--case",
            "replies/customer-data-*",
            "--fault",
            "swapped:set-cursor,column,row",
            "--fault",
            "stuck-bit:0,0,1");
    Path out = folder.resolve("diff");
    Cli diff = Cli.run("diff", sound, faulty, "--out", out);
    assertThat(diff.out())
        .containsOnlyOnce("Cause: the unit behaves as if set-cursor took the row before the column")
        .containsPattern("after +01 FE 48.*\\R +\\^\\^\\R");
    assertThat(Cli.run("diff", sound, faulty, "--all-differences").out().length())
        .isGreaterThan(diff.out().length());
    assertThat(out.resolve("index.html"))
        .content(StandardCharsets.UTF_8)
        .contains("<mark>01</mark> FE 48");
    assertThat(Cli.run("diff", faulty, sound).out()).contains("Cause: no longer so: ");
  }

  @Test
  void anAcceptedTypeEndsWithStatusZero() {
    Path known = folder.resolve("known.yaml");
    Path sister = run("sister", "--case", "replies/module-type", "--fault", "wrong-type:9");
    Cli.run("report", sister, "--write-deviations", known, "--reason", "The keypad version");
    Path again =
        run(
            "again",
            "--case",
            "replies/module-type",
            "--fault",
            "wrong-type:9",
            "--deviations",
            known.toString());
    assertThat(RunFolder.read(sister).status()).isOne();
    assertThat(RunFolder.read(again).status()).isZero();
    assertThat(
            Cli.run(
                    "diff",
                    run("sound", "--case", "replies/module-type"),
                    sister,
                    "--deviations",
                    known)
                .status())
        .isZero();
  }

  @Test
  void reportsAreMadeAgainFromTheRecordAlone() throws IOException {
    Path run = run("run");
    Path copy = Files.createDirectory(folder.resolve("copy"));
    Files.copy(run.resolve("run.json"), copy.resolve("run.json"));
    assertThat(Cli.run("report", copy).status()).isZero();
    for (String name : List.of("index.html", "junit.xml", "run.json")) {
      assertThat(copy.resolve(name)).hasSameBinaryContentAs(run.resolve(name));
    }
    assertThat(copy.resolve("allure-report/index.html")).isNotEmptyFile();

    assertThat(Cli.run("diff", run, copy, "--out", run).status())
        .as("over a run's own page")
        .isEqualTo(2);
    assertThat(Cli.run("report", run, "--out", run("other", "--seed", "9")).err())
        .contains("holds another run");
    assertThat(Cli.run("diff", run, folder.resolve("nowhere")).err()).contains("no such folder");
    assertThat(Cli.run("report", run, "--write-deviations", run.resolve("run.json")).status())
        .isEqualTo(2);
    assertThat(copy.resolve("run.json")).hasSameBinaryContentAs(run.resolve("run.json"));
  }
}
