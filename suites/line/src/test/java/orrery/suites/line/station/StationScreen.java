package orrery.suites.line.station;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import orrery.reports.Browser;

/** Chromium at 800 × 480, with a keyboard. With ORRERY_SCREENSHOTS set, it saves pictures there. */
final class StationScreen implements AutoCloseable {
  final Browser browser = new Browser();

  StationScreen() {
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", 800, "height", 480, "deviceScaleFactor", 1, "mobile", false));
  }

  void open(ServedUnit served) {
    browser.driver().get(served.server().url());
    find(".slot.chosen");
  }

  WebElement find(String selector) {
    return browser.find(selector);
  }

  /** Waits for a slot to be in a state, and gives its text. */
  String tile(String slot, String state) {
    return find(".slot." + state + "[data-slot='" + slot + "']").getText();
  }

  void follow(String link) {
    browser.driver().findElement(By.linkText(link)).click();
  }

  /** Types wherever the focus is, as a scanner does. */
  void type(CharSequence... keys) {
    new Actions(browser.driver()).sendKeys(keys).perform();
  }

  void control(String key) {
    new Actions(browser.driver()).keyDown(Keys.CONTROL).sendKeys(key).keyUp(Keys.CONTROL).perform();
  }

  /** Presses one key, well apart from any other, and waits for its prompt to go. */
  void answer(Keys key) throws InterruptedException {
    find("#yes:enabled");
    Object prompt = script("return asking.prompt.id");
    Thread.sleep(200);
    type(key);
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> !prompt.equals(script("return asking?.prompt.id")));
  }

  /**
   * Makes a scan's key events in the page, where no load on this computer can put gaps between
   * them. It ends with Enter unless that is among the parts.
   */
  void scanAtOnce(String... parts) {
    script(
        """
        const keys = arguments[0].flatMap((part) => /^(F8|Enter)$/.test(part) ? [part] : [...part]);
        const events = (keys.includes("Enter") ? keys : [...keys, "Enter"])
            .map((key) => new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
        for (const event of events) {
          if (document.activeElement.dispatchEvent(event) && event.key.length === 1) {
            document.execCommand("insertText", false, event.key);
          }
        }
        """,
        List.of(parts));
  }

  Object script(String code, Object... arguments) {
    return browser.driver().executeScript(code, arguments);
  }

  void picture(String name) throws IOException {
    String folder = System.getenv("ORRERY_SCREENSHOTS");
    if (folder != null) {
      Files.write(
          Path.of(folder, name + ".png"), browser.driver().getScreenshotAs(OutputType.BYTES));
    }
  }

  @Override
  public void close() {
    browser.close();
  }
}
