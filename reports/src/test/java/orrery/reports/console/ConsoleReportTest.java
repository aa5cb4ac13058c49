package orrery.reports.console;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;
import static orrery.reports.Records.screen;
import static orrery.reports.Records.shown;

import org.junit.jupiter.api.Test;
import orrery.fixtures.glass.Screen;
import orrery.reports.Records;
import orrery.reports.record.Check;
import orrery.reports.record.Unit;

class ConsoleReportTest {
  private final Unit unit = Records.unit("57");

  @Test
  void aFailureHasOneForm() {
    Check wrong =
        reply("05", "F8")
            .after(3400)
            .withHint("bytes like F8 often mean that the two speeds differ");
    assertThat(
            ConsoleReport.failure(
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
    assertThat(ConsoleReport.failure(unit, result("a/b", shown(hello, screen("Hallo", 3))), null))
        .contains(
            """
              expected  row 1 |Hello               |
              module    row 1 |Hallo               |
                                ^
            """);
    assertThat(ConsoleReport.failure(unit, result("a/b", shown(hello, screen("Hello", 4))), null))
        .contains("1 differing dot; shown from (1, 0)", "##...     ###..     ..X..");
  }

  @Test
  void theSummarySaysHowMuchWasSeen() {
    assertThat(ConsoleReport.summary(Records.varied()))
        .contains(
            "2 of 3 checks observed (67%); not observed: 1 screen",
            "1 skipped: permanent",
            "2 writes to non-volatile memory",
            "text.scroll  at-once",
            "at most 90.5 µs  (limit: at most 625 µs)",
            "The emulator matched 0 of the 1 check compared",
            "FAIL  7 cases: 1 pass, 1 fail, 1 unobserved, 3 recorded, 1 skipped");
  }

  @Test
  void nothingFromAUnitCanDriveTheTerminal() {
    assertThat(ConsoleReport.failure(unit, result("a/b", reply("05", "\u001b[2J")), null))
        .doesNotContain("\u001b");
  }
}
