package orrery.suites.fidelity.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.diff.Comparison;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.rigs.emulated.EmulatedRig;
import orrery.suites.bench.Need;
import orrery.suites.cli.Cli;
import orrery.suites.run.CaseCatalog;
import orrery.suites.session.RunFacts;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

class FittedProfileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        extends: lcd2041
        version: 0x73
        buffer: 128
        readings: {text.scroll-moment: at-next-character, lock.unsaved: kept, backlight.timer: on-after}
        times: {reply: 2300us, baud-recovery: 35ms, min-byte-gap: 410us, min-transaction-gap: 90us, min-read-gap: 2100us}
        """,
        """
        extends: glk12232
        buffer: 120
        readings: {gpo.polarity: reversed, text.cursor-origin: zero}
        times: {reply: 150us, stored-byte: 3ms, baud-recovery: 1ms, min-byte-gap: 120us}
        commands: {solid-rectangle: {time: 20ms}}
        """
      })
  void secondRunUnderTheFittedProfileShowsNoDifference(String hidden) throws IOException {
    Profile truth =
        Profiles.load(Files.writeString(folder.resolve("hidden.yaml"), hidden).toString());
    Profile base = Profiles.load(truth.id());
    RunRecord first = run(truth, base);
    assertThat(Comparison.of(List.of(run(base, base)), List.of(first)).differences())
        .hasSizeGreaterThan(4);

    FittedProfile calibration = FittedProfile.of(List.of(first), Optional.empty());

    Profile fitted =
        Profiles.load(
            Files.writeString(folder.resolve("fitted.yaml"), calibration.yaml()).toString());
    assertThat(calibration.unexplained()).as(calibration.yaml()).isEmpty();
    assertThat(Comparison.of(List.of(run(fitted, fitted)), List.of(first)).differences()).isEmpty();
    assertThat(fitted.readings()).containsAllEntriesOf(truth.readings());
    assertThat(fitted.buffer()).isBetween(truth.buffer() - 2, truth.buffer() + 2);
    assertThat(fitted.sources().get("buffer")).contains("buffer.capacity");
  }

  @Test
  void runOfAnotherSizeIsFittedOnItsOwnProfile() throws IOException {
    Path sister =
        Files.writeString(
            folder.resolve("sister.yaml"),
            "extends: lcd2041\ntype: 0x09\nglass: {columns: 20, rows: 2}\n");
    Path run = folder.resolve("run");
    Path fitted = folder.resolve("fitted.yaml");
    Cli.run("run", "--model", sister, "--case", "replies/*-in-order", "--out", run);

    assertThat(Cli.run("calibrate", run).err()).contains("Name its file with --model");
    assertThat(Cli.run("calibrate", run, "--model", sister, "--out", fitted).status()).isZero();
    assertThat(Cli.run("calibrate", run, "--model", fitted, "--out", fitted).status()).isEqualTo(2);

    assertThat(Profiles.load(fitted.toString()).glass().rows()).isEqualTo(2);
    assertThat(Profiles.load(fitted.toString()).type()).isEqualTo(0x09);
  }

  @Test
  void whatNoFieldExplainsIsListedAndUsersFilesAreKept() throws IOException {
    Path run = folder.resolve("run");
    Cli.run(
        "run",
        "--model",
        "vfd2041",
        "--fault",
        "ignored:gpo-on",
        "--suite",
        "settings",
        "--out",
        run);
    Path mine = Files.writeString(folder.resolve("mine.yaml"), "extends: vfd2041\n");
    assertThat(Cli.run("calibrate", run, "--out", mine).status()).isEqualTo(2);
    assertThat(mine).hasContent("extends: vfd2041");
    Cli calibrate = Cli.run("calibrate", run, "--out", folder.resolve("new.yaml"));
    assertThat(calibrate.status()).isOne();
    assertThat(calibrate.out()).contains("What no profile field explains", "settings/");
  }

  @Test
  void noReadingIsStoredForWhatTheUnitNeverDoes() {
    Path run = folder.resolve("run");
    Cli.run(
        "run",
        "--model",
        "vfd2041",
        "--fault",
        "ignored:scroll-on",
        "--suite",
        "text",
        "--out",
        run);
    assertThat(Cli.run("calibrate", run).out())
        .doesNotContainPattern("(?m)^[^#]*scroll-moment.*:")
        .contains("as if scroll-on did nothing");
  }

  @Test
  void whatIsUnexplainedIsSaidInWordsThatDiffer() {
    Path run = folder.resolve("run");
    Cli.run(
        "run",
        "--model",
        "lcd2041",
        "--fault",
        "stuck-dot:99,31",
        "--case",
        "text/*-cursor-*",
        "--out",
        run);
    List<MatchResult> said =
        Pattern.compile("the unit gave (.*), but the emulator gave (.*)")
            .matcher(Cli.run("calibrate", run).out())
            .results()
            .toList();
    assertThat(said)
        .isNotEmpty()
        .allSatisfy(each -> assertThat(each.group(1)).isNotEqualTo(each.group(2)));
  }

  /** A run by a host that knows only {@code host}, on a unit that is built to {@code unit}. */
  private static RunRecord run(Profile unit, Profile host) {
    Session serial = Session.open(EmulatedRig.of(unit).serial(), host, SessionPolicy.standard());
    Session i2c =
        Session.open(
            EmulatedRig.of(unit).i2c(EmulatedRig.Mode.BIT_BANGED), host, SessionPolicy.standard());
    List<CaseResult> results =
        CaseCatalog.of(host).stream()
            .map(c -> (c.needs().contains(Need.Plain.I2C) ? i2c : serial).run(c))
            .toList();
    return new RunRecord(
        1,
        "test",
        "2026-01-01T00:00:00Z",
        0,
        1,
        RunFacts.host(),
        true,
        "",
        List.of(),
        List.of(serial.unit()),
        results,
        List.of(),
        List.of());
  }
}
