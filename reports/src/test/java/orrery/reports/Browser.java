package orrery.reports;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.regex.Pattern;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import orrery.fixtures.OutsidePrograms;

/** Headless Chromium, which keeps note of errors and of what a page asks the network for. */
public final class Browser implements AutoCloseable {
  private static final Pattern REQUEST = Pattern.compile("\"url\":\"((?:https?|wss?)://[^\"]*)");
  private final ChromeDriver driver;

  public Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(OutsidePrograms.program("chromium").toFile())
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--window-size=1280,900")
            // Should a page ever ask for something, the request is seen but goes nowhere.
            .addArguments(
                "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE localhost , EXCLUDE 127.0.0.1");
    options.setCapability(
        "goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(OutsidePrograms.program("chromedriver").toFile())
                .build(),
            options);
    driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
    driver.get("about:blank");
    requests();
  }

  public ChromeDriver driver() {
    return driver;
  }

  public void open(Path page, String fragment) {
    driver.get(page.toUri() + fragment);
  }

  /** The first element that matches, once there is one. */
  public WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Script errors, and loads that a page's policy refused, since the last call. */
  public List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        // An error in Allure starts with its whole script, as a data address.
        .map(message -> message.substring(Math.max(0, message.length() - 500)))
        .toList();
  }

  /** The addresses asked of the network since the last call. */
  public List<String> requests() {
    return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> message.contains("Network.requestWillBeSent"))
        .flatMap(message -> REQUEST.matcher(message).results().map(found -> found.group(1)))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
