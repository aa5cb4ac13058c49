package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;

/** What scanners and operators do to the page, in Chromium at 800 × 480. */
class ScannerPageTest {
  private static final String THREE_SLOTS =
      "A: {emulated: sound}\nB: {emulated: stuck-bit}\nC: {emulated: sound}\n";
  private static final String GTIN = "0109506000134352";

  private static StationScreen screen;

  @TempDir Path home;

  @BeforeAll
  static void openBrowser() {
    screen = new StationScreen();
  }

  @AfterAll
  static void closeBrowser() {
    if (screen != null) {
      screen.close();
    }
  }

  @Test
  void anIdGoesBackToItsSlotUnlessTheOperatorSaysThatItMoved() throws Exception {
    try (ServedUnit served = ServedUnit.slots(home, THREE_SLOTS)) {
      screen.open(served);
      screen.type("slot:b", Keys.ENTER, "SN-2", Keys.ENTER);
      screen.tile("B", "REJECT");

      screen.type("sn-2", Keys.ENTER);
      screen.find("#yes:enabled");
      assertThat(screen.find("#prompt").getText())
          .contains("SN-2 was last in slot B", "Still in B", "Moved to C");
      screen.picture("moved");
      screen.type("SN-3", Keys.ENTER);
      assertThat(screen.find("footer.alert").getText()).contains("First say where SN-2 is");
      screen.answer(Keys.F2);
      awaitAttempts(served, "SN-2", 2);
      assertThat(screen.tile("C", "EMPTY")).contains("Ready");

      screen.tile("B", "REJECT");
      screen.type("SN-2", Keys.ENTER);
      screen.find("#yes:enabled");
      screen.type("SLOT:C", Keys.ENTER);
      screen.tile("C", "ACCEPT");
      screen.tile("B", "EMPTY");
      assertThat(served.history().attempts("SN-2"))
          .extracting(each -> each.unit() + " " + each.origin().slot())
          .containsExactly("SN-2 B", "SN-2 B", "SN-2 C");
    }
  }

  private static void awaitAttempts(ServedUnit served, String unit, int count) {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> served.history().attempts(unit).size() == count);
  }

  @Test
  void aScanNeverLandsInTheLotWhichBelongsToTheStation() throws Exception {
    try (ServedUnit served = ServedUnit.file(home, "mandatory: lot\n", THREE_SLOTS)) {
      screen.open(served);
      screen.type("U1", Keys.ENTER);
      assertThat(screen.find("footer.alert").getText()).contains("needs the lot");
      screen.picture("lot-needed");
      screen.find("#lot").click();
      screen.type("L42", Keys.ENTER, "operator:Ann", Keys.ENTER, Keys.TAB);
      screen.type(
          "U1", Keys.ENTER, Keys.TAB, "U2", Keys.TAB, Keys.ENTER, Keys.ARROW_DOWN, Keys.TAB);
      screen.tile("B", "REJECT");

      // The operator types a lot and, with no Enter, goes on to scan.
      screen.find("#lot").click();
      screen.type("L43");
      Thread.sleep(600);
      screen.scanAtOnce("U-0003");
      screen.tile("C", "ACCEPT");
      screen.tile("A", "ACCEPT");
      assertThat(Stream.of("U1", "U2", "U-0003").map(id -> served.history().attempts(id).get(0)))
          .extracting(each -> each.origin().lot() + " " + each.origin().operator())
          .containsExactly("L42 Ann", "L42 Ann", "L43 Ann");
    }
    try (ServedUnit restarted = ServedUnit.slots(home, THREE_SLOTS)) {
      screen.open(restarted);
      assertThat(screen.find("#lot").getDomProperty("value")).isEqualTo("L43");
    }
  }

  @Test
  void aKeyInsideAScanAnswersNothingAndAGs1LabelGivesItsSerialAndLot() throws Exception {
    String slots =
        "P: {emulated: sound, plan: full, screen: person}\n"
            + "1: {emulated: sound}\n2: {emulated: sound}\n3: {emulated: sound}\n";
    try (ServedUnit served = ServedUnit.slots(home, slots + "4: {emulated: sound}\n")) {
      screen.open(served);
      screen.type("waits", Keys.ENTER);
      screen.find("#yes:enabled");
      String prompt = served.line().prompt("P");

      screen.type(GTIN + "10L1", Keys.F8, "21S", Keys.F2, Keys.F4, Keys.F5, "1", Keys.ENTER);
      screen.type(GTIN + "10L2");
      screen.control("]");
      screen.type("21S2", Keys.ENTER);
      screen.scanAtOnce(GTIN + "10L3\u001d21S3");
      Thread.sleep(200);
      screen.scanAtOnce("F8", GTIN + "21S4", "F8", "10L4", "Enter", "F8");

      for (int n = 1; n <= 4; n++) {
        assertThat(screen.tile("" + n, "ACCEPT")).contains("S" + n).doesNotContain(GTIN);
        assertThat(served.history().attempts("S" + n).get(0).origin().lot()).isEqualTo("L" + n);
      }
      Thread.sleep(300);
      assertThat(served.line().state(0).at("/slots/0/prompt/id").asText()).isEqualTo(prompt);
      screen.answer(Keys.F8);
      screen.tile("P", "RETEST");
    }
  }

  @Test
  void aSymbologyPrefixIsNoPartOfACommandALotOrAnId() throws Exception {
    try (ServedUnit served = ServedUnit.slots(home, THREE_SLOTS)) {
      screen.open(served);
      screen.find("#operator").click();
      screen.type("]C0Ann", Keys.ENTER);
      screen.find("#lot").click();
      screen.type("]C0SLOT:C", Keys.ENTER, "]A0LOT:L42", Keys.ENTER, "]Q1SN-2", Keys.ENTER);

      assertThat(screen.tile("C", "ACCEPT")).contains("SN-2").doesNotContain("]");
      screen.tile("A", "EMPTY");
      screen.picture("prefixes");
      Attempt.Origin origin = served.history().attempts("SN-2").get(0).origin();
      assertThat(origin.lot() + " " + origin.operator()).isEqualTo("L42 Ann");
    }
  }

  @Test
  void aClosedSlotAndAUnitOnHoldSayWhatTheyNeed() throws Exception {
    String rules = "max-attempts: 1\nreference-units: {bad: LEAD-1, every: 8 h}\n";
    try (ServedUnit served = ServedUnit.file(home, rules, THREE_SLOTS)) {
      screen.open(served);
      assertThat(screen.tile("B", "CLOSED")).contains("Closed", "LEAD-1 must fail");
      screen.type("SLOT:B", Keys.ENTER, "LEAD-1", Keys.ENTER);
      assertThat(screen.tile("B", "REJECT")).contains("known-bad reference unit");
      screen.type("SLOT:B", Keys.ENTER, "SN-7", Keys.ENTER);
      awaitAttempts(served, "SN-7", 1);
      screen.tile("B", "REJECT");
      screen.type("SLOT:B", Keys.ENTER, "SN-7", Keys.ENTER);
      assertThat(screen.find("footer.alert").getText()).contains("needs a disposition");
      screen.picture("on-hold");

      screen.follow("Record one");
      screen.find("[name=reason]").sendKeys("<b>New EEPROM", Keys.ENTER);
      screen.find("button[value=repair]").click();
      assertThat(screen.find(".attempt.disposition").getText()).contains("REPAIR", "<b>New EEPROM");
      screen.picture("unit");
      assertThat(served.line().scan("B", "SN-7").statusCode()).isEqualTo(202);
    }
  }

  @Test
  void anAttemptThatWasCutShortIsStoredAndShownAtTheRestart() throws Exception {
    Path killed = Files.createDirectory(home.resolve("as-a-kill-leaves-it"));
    Path running = Files.createDirectory(home.resolve("running"));
    String slots = "A: {emulated: sound, plan: full, screen: person}\nB: {emulated: sound}\n";
    try (ServedUnit served = ServedUnit.slots(running, slots)) {
      served.line().scan("A", "SN-9");
      served.line().prompt("A");
      assertThat(served.history().attempts("SN-9")).isEmpty();
      try (Stream<Path> files = Files.walk(running.resolve("outbox"))) {
        for (Path file : files.toList()) {
          Files.copy(file, killed.resolve(running.relativize(file)));
        }
      }
    }
    Files.move(running, home.resolve("stopped"));
    Files.move(killed, running);

    try (ServedUnit restarted = ServedUnit.slots(running, slots)) {
      screen.open(restarted);
      assertThat(screen.tile("A", "RETEST")).contains("SN-9", "Interrupted");
      screen.picture("interrupted");
      assertThat(restarted.history().attempts("SN-9"))
          .extracting(each -> each.details().stop())
          .containsExactly(AttemptDetails.Stop.INTERRUPTED);
      assertThat(restarted.line().scan("B", "SN-9").statusCode()).isEqualTo(409);
    }
  }
}
