package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.print.PrintOptions;
import orrery.reports.Browser;
import orrery.suites.line.history.Attempt;

/** The pages in Chromium at 800 × 480. */
class StationPageTest {
  private static final String LOUD_UNIT = "<img src=x>SN-1002";

  @TempDir Path home;
  private StationScreen screen;
  private Browser browser;

  @BeforeEach
  void openBrowser() {
    screen = new StationScreen();
    browser = screen.browser;
  }

  @AfterEach
  void closeBrowser() {
    browser.close();
  }

  @Test
  void anOperatorWorksItAndAnEngineerLooksAUnitUp() throws Exception {
    try (ServedUnit served = ServedUnit.demo(home, "")) {
      browser.driver().get(served.server().url());
      browser.find(".slot.EMPTY");
      screen.picture("ready");
      screen.type("LOT:L42", Keys.ENTER, "OPERATOR:op-7", Keys.ENTER);
      screen.type("SN-1001", Keys.ENTER, LOUD_UNIT, Keys.TAB, "SN-1003", Keys.ENTER);
      assertThat(screen.tile("A", "ACCEPT")).contains("SN-1001", "✓", "ACCEPT");
      assertThat(screen.tile("B", "REJECT"))
          .contains(LOUD_UNIT, "✕", "REJECT", "Its memory does not hold");

      browser.find("#yes:enabled");
      screen.type("SLOT:C", Keys.ENTER, "YES-1", Keys.ENTER);
      assertThat(browser.find("footer.alert").getText()).contains("YES-1 was not started");
      browser.driver().navigate().refresh();
      browser.find("#expected svg");
      assertThat(screen.tile("A", "ACCEPT")).contains("SN-1001");
      for (int question = 0; question < 3; question++) {
        browser.find("#yes:enabled");
        screen.picture("prompt-" + question);
        screen.answer(Keys.F2);
      }
      screen.tile("C", "ACCEPT");

      screen.type(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, "SN-1005", Keys.ENTER, "SN-1006", Keys.ENTER);
      assertThat(screen.tile("F", "RETEST")).contains("↻", "RETEST");
      screen.tile("E", "ASKING");
      browser.find("#no:enabled");
      screen.picture("dead-dot");
      browser.find("#no:enabled").click();
      assertThat(screen.tile("E", "REJECT")).contains("Some dots do not come on.");
      screen.picture("verdicts");
      assertThat(screen.script("return document.documentElement.scrollHeight")).isEqualTo(480L);

      assertThat(served.history().attempts("SN-1003").get(0).origin())
          .isEqualTo(new Attempt.Origin("demo", "C", "op-7", "L42"));
      lookUp();
      assertThat(browser.requests()).allMatch(url -> url.startsWith(served.server().url()));
      assertThat(browser.errors()).singleElement().asString().contains("api/scan", "400");
      browser.driver().get(served.server().url());
      screen.tile("A", "ACCEPT");
    }
    assertThat(browser.find(".offline footer").getText()).contains("does not answer");
  }

  @Test
  void sixteenVerdictsFitTheScreen() throws Exception {
    String slots =
        IntStream.rangeClosed(1, 16)
            .mapToObj(
                n ->
                    n
                        + ": {emulated: "
                        + (n == 7 ? "mute" : n == 10 ? "stuck-bit" : "sound")
                        + "}\n")
            .collect(Collectors.joining());
    try (ServedUnit served = ServedUnit.slots(home, slots)) {
      for (int slot = 1; slot <= 16; slot++) {
        served.line().scan("" + slot, "MO-LCD2041-2026-" + (1000 + slot));
        served.line().verdict("" + slot);
      }
      browser.driver().get(served.server().url());
      screen.tile("16", "ACCEPT");
      screen.picture("sixteen");

      assertThat(
              screen.script(
                  """
                  return [...document.querySelectorAll('.word')].filter(word => {
                    const inner = word.getBoundingClientRect();
                    const outer = word.closest('.slot').getBoundingClientRect();
                    return inner.height >= 24 && inner.right <= outer.right
                        && inner.bottom <= outer.bottom && outer.bottom <= 480;
                  }).length
                  """))
          .isEqualTo(16L);
    }
  }

  private void lookUp() throws IOException {
    screen.follow("History");
    assertThat(browser.find("#first-pass").getText()).isEqualTo("40.0%");
    screen.picture("history");
    screen.follow("Measurements");
    browser.find("svg .bars");
    screen.picture("measurements");
    browser.find("nav input").sendKeys("sn-1001", Keys.ENTER);
    screen.follow("Certificate");
    assertThat(browser.find(".result").getText())
        .endsWith("not tested: screen, backlight, outputs");
    screen.picture("certificate");
    browser.find("nav input").sendKeys("SN-1003", Keys.ENTER);
    screen.follow("Certificate");
    assertThat(browser.find(".certificate").getText())
        .contains("SN-1003", "full/all-on", "L42")
        .doesNotContain("not tested");
    byte[] pdf =
        Base64.getDecoder().decode(browser.driver().print(new PrintOptions()).getContent());
    assertThat(new String(pdf, StandardCharsets.ISO_8859_1)).containsPattern("/Count 1\\s");
    browser.driver().navigate().back();
    screen.follow("Report");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> browser.driver().getPageSource().contains("all-on"));
    screen.picture("report");
  }
}
