package orrery.reports.html;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.reports.Records.reply;
import static orrery.reports.Records.result;
import static orrery.reports.Records.screen;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import orrery.fixtures.glass.Screen;
import orrery.reports.Browser;
import orrery.reports.Records;
import orrery.reports.diff.Deviations;
import orrery.reports.diff.Revisions;
import orrery.reports.diff.RunGroup;
import orrery.reports.record.Check;
import orrery.reports.record.Reading;
import orrery.reports.record.RunRecord;
import orrery.reports.store.DiffFolder;
import orrery.reports.store.RunFolder;
import orrery.reports.store.RunJson;

class PagesInBrowserTest {
  private static final String HOSTILE =
      "</script></title>\"'><img class=planted src=x onerror=alert(1)>{{id}}&lt;";
  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void nothingWasLoadedAndNothingBroke() {
    assertThat(browser.requests()).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  private static String text(String selector) {
    return browser.find(selector).getText();
  }

  private static Object planted() {
    return browser.driver().executeScript("return document.querySelectorAll('.planted').length");
  }

  private void openFailureInAllure() {
    browser.open(folder.resolve("allure-report/index.html"), "#categories");
    for (String level : List.of(".node__title", ".node__children .node__title", ".node__leaf")) {
      browser.find(level).click();
    }
  }

  @Test
  void aPassingRunOpens() {
    RunFolder.create(folder).finish(Records.run(result("replies/module-type", reply("05", "05"))));
    browser.open(folder.resolve("index.html"), "#lcd2041/replies/module-type");
    assertThat(text(".verdict")).isEqualTo("PASS");
    assertThat(text(".case")).contains("expect reply 0x05", "read-type");
    browser.open(folder.resolve("allure-report/index.html"), "");
    assertThat(text(".summary-widget__chart .chart__caption")).isEqualTo("100%");
  }

  @Test
  void aFailingRunShowsItsFailureFirstAndLinksToTheClause() {
    RunFolder.create(folder).finish(Records.varied());
    browser.open(folder.resolve("index.html"), "");
    assertThat(text(".verdict")).isEqualTo("FAIL");
    assertThat(text(".tiles"))
        .contains("2 of 3 checks observed", "no check on the backlight and the outputs");
    assertThat(text(".case"))
        .contains("replies/module-type", "05 after 1.6 ms", "F8 after 3.4 ms", Records.AGAIN);
    browser.find("#find").sendKeys("unseen");
    assertThat(text("main")).contains("text/unseen").doesNotContain("text/hello");

    openFailureInAllure();
    assertThat(text(".test-result-overview")).contains("expect reply 0x05", "§10.3");
    browser.find(".attachment-row").click();
    assertThat(text(".attachment__text")).contains("read-type");
    browser
        .driver()
        .get(browser.driver().findElement(By.partialLinkText("§10.3")).getDomProperty("href"));
    assertThat(text("tr:target")).contains("It answers with its type.");
  }

  @Test
  void hostileTextStaysText() {
    Screen shown = screen("<b class=planted>", 0);
    Check check = Records.shown(screen("", 0), shown).at(HOSTILE, HOSTILE).withHint(HOSTILE);
    RunRecord sound =
        Records.run(
            result("a/" + HOSTILE, Records.shown(screen("", 0), screen("", 0)).at("", HOSTILE)));
    RunRecord hostile =
        RunJson.read(
            "run.json",
            RunJson.write(
                    Records.run(
                        result(
                            "a/" + HOSTILE,
                            check.showing(new Check.Pictures(screen("", 0), shown, "")),
                            new Reading(HOSTILE, HOSTILE),
                            Records.sampled(HOSTILE, List.of(1.0, 2.0)))))
                .replaceAll(
                    "FT232R|bench|read-type|It answers with its type|LCD2041 Technical",
                    "<img class=planted>"));
    RunFolder.create(folder)
        .finish(hostile.withCauses(List.of(Records.cause(HOSTILE, "a/" + HOSTILE))));
    browser.open(folder.resolve("index.html"), "");
    assertThat(text(".case")).contains("a/" + HOSTILE);
    assertThat(text("#causes")).contains("1 cause for 1 failed case", HOSTILE);
    assertThat(planted()).isEqualTo(0L);

    openFailureInAllure();
    assertThat(text(".node__title")).startsWith("Cause 1: ");
    assertThat(text(".test-result__name")).contains(HOSTILE);
    browser.driver().executeScript("arguments[0].click()", browser.find(".step .attachment-row"));
    assertThat(browser.find("object[data^='data:image/svg']").getDomAttribute("data"))
        .hasSizeGreaterThan(1000);
    assertThat(planted()).isEqualTo(0L);

    List<RunGroup> sides =
        List.of(
            new RunGroup(HOSTILE, List.of(sound)),
            new RunGroup("b", List.of(hostile)),
            new RunGroup("c", List.of(sound)));
    browser.open(
        DiffFolder.write(folder.resolve("diff"), Revisions.of(sides, Deviations.NONE)), "");
    assertThat(text("#matrix")).contains("a/" + HOSTILE, "regressed", "fixed");
    assertThat(planted()).isEqualTo(0L);
    assertThat(folder.resolve("diff/diff.md"))
        .content(StandardCharsets.UTF_8)
        .doesNotContainPattern("[^\\\\]<img");
  }
}
