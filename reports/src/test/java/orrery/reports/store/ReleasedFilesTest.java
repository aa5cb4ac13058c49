package orrery.reports.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.reports.console.ConsoleReport;
import orrery.reports.diff.Deviations;
import orrery.reports.diff.Revisions;
import orrery.reports.diff.RunGroup;
import orrery.reports.html.RunPage;
import orrery.reports.record.RunRecord;

/** Two runs and their diff, as the first release wrote them but for the host's name. */
class ReleasedFilesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Test
  void aRunOpensWholeAndShowsItsFailure() throws IOException {
    RunRecord run = run("after");
    assertHolds(JSON.readTree(RunJson.write(run)), JSON.readTree(stored("after/run.json")), "");
    assertThat(run.status()).isOne();
    assertThat(RunPage.render(run)).contains("<section id=\"failures\">");
    assertThat(ConsoleReport.summary(run)).contains("FAIL text/set-cursor-inside");
  }

  @Test
  void aDiffIsReplacedByOneThatSaysAllThatItDid(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("diff.json"), stored("diff/diff.json"));
    Files.writeString(folder.resolve("diff.md"), stored("diff/diff.md"));
    List<RunGroup> sides =
        List.of(
            new RunGroup("before", List.of(run("before"))),
            new RunGroup("after", List.of(run("after"))));
    DiffFolder.write(folder, Revisions.of(sides, Deviations.NONE));
    assertHolds(
        JSON.readTree(folder.resolve("diff.json").toFile()),
        JSON.readTree(stored("diff/diff.json")),
        "");
    assertThat(folder.resolve("diff.md"))
        .content(StandardCharsets.UTF_8)
        .contains("| text/set-cursor-inside |");
  }

  /** Keys may have been added, but none lost, and no value changed but for a finding's wording. */
  private static void assertHolds(JsonNode now, JsonNode then, String place) {
    if (then.isObject()) {
      then.fieldNames()
          .forEachRemaining(key -> assertHolds(now.path(key), then.get(key), place + "." + key));
    } else if (then.isArray()) {
      assertThat(now.size()).as(place).isEqualTo(then.size());
      for (int i = 0; i < then.size(); i++) {
        assertHolds(now.get(i), then.get(i), place + "[" + i + "]");
      }
    } else if (place.matches(".*findings.*\\.(before|after)")) {
      assertThat(now.asText()).as("the words of " + place).isNotEmpty();
    } else {
      assertThat(now).as(place).isEqualTo(then);
    }
  }

  private static RunRecord run(String name) {
    return RunJson.read(name, stored(name + "/run.json"));
  }

  private static String stored(String name) {
    try (InputStream in = ReleasedFilesTest.class.getResourceAsStream("released/" + name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
