package orrery.reports.diff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;
import static orrery.reports.Records.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.UserText;
import orrery.reports.Records;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

class DeviationsTest {
  private static final String TYPE = "replies/module-type";
  private final Unit unit = Records.unit("57");
  private final Deviations known =
      Deviations.read(PackedFiles.read("reports/diff/deviations-format-1.yaml").orElseThrow());
  private final CaseResult sound = result(TYPE, reply("05", "05"));
  private final CaseResult listed = result(TYPE, reply("05", "09"));

  private Comparison compare(CaseResult before, CaseResult after) {
    return Comparison.of(
        new RunGroup("a", List.of(run(before))), new RunGroup("b", List.of(run(after))), known);
  }

  @Test
  void onlyTheListedFailureOfTheListedFirmwareIsExcused() {
    assertThat(run(known.apply(unit, listed)).status()).isZero();
    assertThat(known.apply(unit, listed).verdict()).isEqualTo(Verdict.FAIL);
    assertThat(known.apply(Records.unit("59"), listed).excused()).isFalse();
    assertThat(known.apply(unit, result(TYPE, reply("05", "0A"))).excused()).isFalse();
    assertThat(known.apply(unit, result(TYPE, reply("05", "09"), reply("57", "00"))).excused())
        .isFalse();
  }

  @Test
  void oneIsGoneOnlyIfTheRigCouldHaveSeenIt() {
    assertThat(known.gone(unit, List.of(sound)))
        .singleElement()
        .asString()
        .contains(".yaml:3", "gone away");
    CaseResult unseen = result(TYPE, Check.unobserved(Sense.REPLY, "expect reply 0x05", "05", ""));
    assertThat(known.gone(unit, List.of(listed, unseen, result(TYPE, Verdict.SKIPPED)))).isEmpty();
  }

  @Test
  void aDiffShowsItAndDoesNotCountIt() {
    assertThat(compare(sound, listed).status()).isZero();
    assertThat(compare(sound, listed).known()).hasSize(1);
    assertThat(compare(listed, sound).known().get(0).deviation()).startsWith("gone away");
    assertThat(compare(listed, sound).status()).isZero();
    assertThat(compare(listed, result(TYPE, reply("05", "0A"))).status()).isEqualTo(1);
    assertThat(
            compare(
                    result("text/scroll", new Reading("c", "at-once")),
                    result("text/scroll", new Reading("c", "later")))
                .status())
        .isZero();
  }

  @Test
  void aFileWrittenFromARunExcusesItAndKeepsWhatWasThere(@TempDir Path folder) throws IOException {
    CaseResult awkward =
        result(
            "a/b",
            Check.judged(Sense.SCREEN, false, "expect row 1 \"\\x00 # : \"", "", "“a”\n\t▒\u0001"));
    Path file = folder.resolve("known.yaml");
    Files.writeString(file, DeviationsDraft.of(file, run(listed), "First.").text() + "  # mine\n");
    DeviationsDraft second = DeviationsDraft.of(file, run(listed, awkward), "Second.");
    assertThat(second.added()).isEqualTo(1);
    assertThat(second.text()).contains("# mine");
    Deviations written = Deviations.read(Files.writeString(file, second.text()));
    assertThat(written.apply(unit, listed).deviation()).isEqualTo("First.");
    assertThat(written.apply(unit, awkward).deviation()).isEqualTo("Second.");
  }

  @Test
  void everyMistakeIsReportedWithItsLine() {
    String text =
        "deviations:\n  - model: lcd2014\n    firmware: 5.7\n    case: type\n    reasn: x\n";
    assertThatThrownBy(() -> Deviations.read(new UserText("k.yaml", text)))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "k.yaml:2: \"lcd2014\"",
            "k.yaml:3:",
            "k.yaml:4:",
            "Did you mean \"reason\"",
            "\"reason\" is missing");
    assertThatThrownBy(() -> Deviations.read(new UserText("k.yaml", "format: 2")))
        .hasMessageContaining("later release");
  }

  @Test
  void anAcceptedTypeByteDoesNotFailTheUnitAtFirstContact() {
    String entry =
        "deviations: [{model: lcd2041, case: replies/module-type, reason: A sister., failures: [{step: expect reply 0x05, observed: '09'}]}]";
    Deviations known = Deviations.read(new UserText("known.yaml", entry));
    assertThat(known.apply(mismatched("09")).failsOutsideCases()).isFalse();
    assertThat(known.apply(mismatched("0A")).failsOutsideCases()).isTrue();
  }

  @Test
  void aMismatchThatNoCaseShowsIsWrittenAsAnEntryOfItsOwn(@TempDir Path empty) {
    Unit unit = mismatched("05");
    DeviationsDraft draft =
        DeviationsDraft.of(
            empty.resolve("known.yaml"), Records.run(unit, List.of(), List.of()), "Older.");
    assertThat(draft.text()).contains("unit/model");
    assertThat(Deviations.read(new UserText("known.yaml", draft.text())).apply(unit).deviation())
        .isEqualTo("Older.");
  }

  private static Unit mismatched(String type) {
    Unit sound = Records.unit("57");
    return new Unit(
        sound.model(),
        sound.manual(),
        sound.glass(),
        sound.rig(),
        type,
        "57",
        "",
        "It is another model.",
        0,
        Map.of(),
        List.of(),
        List.of(),
        "");
  }
}
