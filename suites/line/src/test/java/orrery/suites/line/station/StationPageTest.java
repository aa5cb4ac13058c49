package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.print.PrintOptions;
import orrery.reports.Browser;
import orrery.suites.line.history.Attempt;

/** The pages in Chromium at 800 × 480. With ORRERY_SCREENSHOTS set, it saves pictures there. */
class StationPageTest {
  private static final String LOUD_UNIT = "<img src=x>SN-1002";

  @TempDir Path home;
  private Browser browser;

  @BeforeEach
  void openBrowser() {
    browser = new Browser();
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", 800, "height", 480, "deviceScaleFactor", 1, "mobile", false));
  }

  @AfterEach
  void closeBrowser() {
    browser.close();
  }

  @Test
  void anOperatorWorksItAndAnEngineerLooksAUnitUp() throws IOException {
    try (ServedUnit served = ServedUnit.demo(home, "")) {
      browser.driver().get(served.server().url());
      browser.find(".slot.EMPTY");
      picture("ready");
      type(Keys.TAB, "L42", Keys.TAB, "op-7", Keys.ENTER);
      type("SN-1001", Keys.ENTER, LOUD_UNIT, Keys.TAB, "SN-1003", Keys.ENTER);
      assertThat(tile("A", "ACCEPT")).contains("SN-1001", "✓", "ACCEPT");
      assertThat(tile("B", "REJECT"))
          .contains(LOUD_UNIT, "✕", "REJECT", "Its memory does not hold");

      browser.find("#yes:enabled");
      type("SLOT:C", Keys.ENTER, "YES-1", Keys.ENTER);
      assertThat(browser.find("footer.alert").getText()).contains("YES-1 was not started");
      browser.driver().navigate().refresh();
      browser.find("#expected svg");
      assertThat(tile("A", "ACCEPT")).contains("SN-1001");
      for (int question = 0; question < 3; question++) {
        browser.find("#yes:enabled");
        picture("prompt-" + question);
        type(Keys.F2);
      }
      tile("C", "ACCEPT");

      type(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, "SN-1005", Keys.ENTER, "SN-1006", Keys.ENTER);
      assertThat(tile("F", "RETEST")).contains("↻", "RETEST");
      tile("E", "ASKING");
      browser.find("#no:enabled");
      picture("dead-dot");
      browser.find("#no:enabled").click();
      assertThat(tile("E", "REJECT")).contains("Some dots do not come on.");
      picture("verdicts");
      assertThat(script("return document.documentElement.scrollHeight")).isEqualTo(480L);

      assertThat(served.history().attempts("SN-1003").get(0).origin())
          .isEqualTo(new Attempt.Origin("demo", "C", "op-7", "L42"));
      lookUp();
      assertThat(browser.requests()).allMatch(url -> url.startsWith(served.server().url()));
      assertThat(browser.errors()).singleElement().asString().contains("api/scan", "400");
      browser.driver().get(served.server().url());
      tile("A", "ACCEPT");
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
      tile("16", "ACCEPT");
      picture("sixteen");

      assertThat(
              script(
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
    follow("History");
    assertThat(browser.find("#first-pass").getText()).isEqualTo("50.0%");
    follow("Measurements");
    browser.find("svg rect.bar");
    browser.find("nav input").sendKeys("SN-1003", Keys.ENTER);
    follow("Certificate");
    assertThat(browser.find(".certificate").getText()).contains("SN-1003", "full/all-on", "L42");
    byte[] pdf =
        Base64.getDecoder().decode(browser.driver().print(new PrintOptions()).getContent());
    assertThat(new String(pdf, StandardCharsets.ISO_8859_1)).containsPattern("/Count 1\\s");
    browser.driver().navigate().back();
    follow("Report");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> browser.driver().getPageSource().contains("all-on"));
    picture("report");
  }

  private void follow(String link) {
    browser.driver().findElement(By.linkText(link)).click();
  }

  /** Types wherever the focus is, as a scanner does. */
  private void type(CharSequence... keys) {
    new Actions(browser.driver()).sendKeys(keys).perform();
  }

  private String tile(String slot, String state) {
    return browser.find(".slot." + state + "[data-slot='" + slot + "']").getText();
  }

  private Object script(String code) {
    return browser.driver().executeScript(code);
  }

  private void picture(String name) throws IOException {
    String folder = System.getenv("ORRERY_SCREENSHOTS");
    if (folder != null) {
      Files.write(
          Path.of(folder, name + ".png"), browser.driver().getScreenshotAs(OutputType.BYTES));
    }
  }
}
