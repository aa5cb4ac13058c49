package orrery.reports.console;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;
import static orrery.reports.Records.screen;
import static orrery.reports.Records.shown;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import orrery.fixtures.glass.Screen;
import orrery.reports.Records;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Remedy;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

class ConsoleReportTest {
  private final Unit unit = Records.unit("57");

  @Test
  void aFailureHasOneForm() {
    Check wrong =
        reply("05", "F8")
            .after(3400)
            .withHint("bytes like F8 often mean that the two speeds differ");
    assertThat(
            FailureText.of(
                unit,
                result("replies/module-type", wrong),
                result("replies/module-type", reply("05", "05").after(1600))))
        .isEqualTo(
            """
            FAIL replies/module-type  (LCD2041 Technical Manual 2.1, §10.3)
              replies.hil:8   expect reply 0x05
              expected  05
              emulator  05  after 1.6 ms
              module    F8  after 3.4 ms      bytes like F8 often mean that the two speeds differ
              again:    orrery run --port /dev/ttyUSB0 --model lcd2041 --case replies/module-type
            """);
  }

  @Test
  void screensShowWhereTheyDiffer() {
    Screen hello = screen("Hello", 3);
    assertThat(FailureText.of(unit, result("a/b", shown(hello, screen("Hallo", 3))), null))
        .contains(
            """
              expected  row 1 |Hello               |
              module    row 1 |Hallo               |
                                ^
            """);
    assertThat(FailureText.of(unit, result("a/b", shown(hello, screen("Hello", 4))), null))
        .contains("1 differing dot; shown from (1, 0)", "##...     ###..     ..X..");
  }

  @Test
  void aPassOnABareCableLeadsWithTheVerdictAndWhatWasNotTested() {
    RunRecord run =
        Records.run(
            result("replies/module-type", reply("05", "05")),
            result("text/a", Check.unobserved(Sense.SCREEN, "expect blank", "", "no camera")),
            result("text/b", Check.unobserved(Sense.SCREEN, "expect blank", "", "no camera")),
            result("settings/c", Check.unobserved(Sense.GPO, "expect gpo 1 on", "", "no wire")),
            result("files/purge", Verdict.SKIPPED, "permanent"),
            result("overrun/capacity", Records.found("buffer.capacity", "bytes", 95, 97)));
    assertThat(ConsoleReport.summary(run))
        .isEqualTo(
            """
            PASS  6 cases: 1 pass, 3 unobserved, 1 recorded, 1 skipped; 1 of 4 checks observed (25%)
            lcd2041 on serial /dev/ttyUSB0 at 19,200 baud, FT232R, type 05, firmware 57
              Not tested on this rig: the screen in 2 cases, the outputs in 1 case and 1 case that was skipped.
              To test more, point a webcam at the screen (docs/camera.md).
            """);
  }

  @Test
  void oneSuiteAloneShowsItsFigures() {
    assertThat(
            ConsoleReport.summary(
                Records.run(
                    result("i2c-timing/gap", Records.bounded("i2c.min-byte-gap", null, 90.5)))))
        .contains("i2c.min-byte-gap: at most 90.5 µs  (limit: at most 625 µs)");
  }

  @Test
  void aCauseIsPrintedOnceWithOneExampleAndACount() {
    RunRecord run =
        Records.run(result("a/one", reply("05", "09")), result("a/two", reply("05", "09")))
            .withCauses(List.of(Records.cause("read-type answers 09, not 05", "a/two", "a/one")));
    assertThat(ConsoleReport.summary(run))
        .startsWith("FAIL  2 cases: 2 fail")
        .contains(
            "Cause 1 of 1, in 2 cases: read-type answers 09, not 05\nFAIL a/two", "--all-failures")
        .doesNotContain("a/one");
    assertThat(ConsoleReport.failures(run)).contains("FAIL a/one", "FAIL a/two");
  }

  @Test
  void nothingFromAUnitCanDriveTheTerminal() {
    assertThat(FailureText.of(unit, result("a/b", reply("05", "\u001b[2J")), null))
        .doesNotContain("\u001b");
  }

  @Test
  void adviceFollowsWhyTheScreenWasNotRead() {
    CaseResult contrast = unread("this rig cannot measure the contrast");
    CaseResult blurred = unread(Remedy.CLEARER_VIEW.after("no dot could be read"));
    CaseResult font = unread(Remedy.LEARN_FONT.after("the dots are clear"));
    assertThat(withCamera(contrast, contrast, contrast, blurred, font, font))
        .contains("To test more, teach Orrery the unit's font with orrery learn-font")
        .doesNotContain("view");
    assertThat(withCamera(contrast, contrast, blurred)).contains("improve the rig's view");
    assertThat(withCamera(contrast))
        .contains("the screen in 1 case")
        .doesNotContain("To test more");
    CaseResult skipped = result("a/b", Verdict.SKIPPED, "it needs an I²C link");
    assertThat(withCamera(contrast, skipped, skipped))
        .contains("Each of 2 cases was skipped because it needs an I²C link.");
  }

  private static CaseResult unread(String hint) {
    return result("text/a", Check.unobserved(Sense.SCREEN, "expect row 1", "", hint));
  }

  private static String withCamera(CaseResult... cases) {
    Unit.RigFacts rig =
        new Unit.RigFacts("serial", "COM3", "", true, 19200, List.of(Sense.SCREEN), List.of());
    Unit seen =
        new Unit(
            "lcd2041",
            "",
            Records.GLASS,
            rig,
            "05",
            "57",
            "",
            "",
            0,
            Map.of(),
            List.of(),
            List.of(),
            "");
    return ConsoleReport.summary(Records.run(seen, List.of(cases), List.of()));
  }
}
