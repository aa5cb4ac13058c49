package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryCsv;
import orrery.suites.line.history.Postgres;

/** Sixteen slots, a database that goes away, and a station that is killed. */
class SoakTest {
  @TempDir Path home;

  @Test
  void everyVerdictShownIsStoredOnce() throws Exception {
    soak(100);
  }

  @Test
  @Tag("long")
  void everyVerdictShownOfTwoThousandIsStoredOnce() throws Exception {
    soak(2000);
  }

  private void soak(int units) throws Exception {
    Path file =
        StationProcess.file(home, 16, n -> "emulated: " + (n % 5 == 4 ? "stuck-bit" : "sound"));
    SimulatedShift shift = new SimulatedShift();
    StringBuilder log = new StringBuilder();
    try (Postgres postgres = new Postgres()) {
      try (StationProcess killedWithABacklog = new StationProcess(home, file, postgres.url())) {
        shift.workUntil(killedWithABacklog.line, units / 5);
        postgres.crash();
        shift.workUntil(killedWithABacklog.line, shift.shown.size() + units / 5);
        log.append(killedWithABacklog.log());
      }
      try (StationProcess killedAtWork = new StationProcess(home, file, postgres.url())) {
        shift.workUntil(killedAtWork.line, shift.shown.size() + units / 5);
        // The notice is renewed every two seconds, and those units can take less.
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> killedAtWork.line.state(0).get("notice").asText().contains("is away"));
        postgres.start();
        while (!killedAtWork.line.state(0).get("notice").asText().isEmpty()) {
          Thread.sleep(100);
        }
        shift.workUntil(killedAtWork.line, Math.max(units, shift.shown.size() + 1));
        log.append(killedAtWork.log());
      }

      List<String[]> stored = stored(postgres);
      assertThat(stored).extracting(row -> row[1]).doesNotHaveDuplicates();
      assertThat(stored.stream().collect(Collectors.toMap(r -> r[16], r -> r[1] + " " + r[2])))
          .containsAllEntriesOf(shift.shown);
      // Every scan that the station took is stored, those that a kill cut short as interrupted.
      assertThat(stored).hasSize(shift.scanned).anyMatch(row -> row[18].equals("interrupted"));
      assertThat(stored)
          .filteredOn(row -> !row[18].equals("interrupted"))
          .allMatch(row -> row[2].equals(Integer.parseInt(row[10]) % 5 == 4 ? "REJECT" : "ACCEPT"));
      assertThat(log).contains("The database is back").doesNotContain(Postgres.PASSWORD);
      System.out.println(shift.shown.size() + " verdicts shown, " + stored.size() + " stored");
    }
  }

  private List<String[]> stored(Postgres postgres) {
    StringWriter csv = new StringWriter();
    try (History history =
        new History(Database.named(postgres.url(), home), home, System.err::println)) {
      history.send();
      HistoryCsv.write(history, AttemptFilter.ALL, new PrintWriter(csv));
    }
    return csv.toString()
        .lines()
        .skip(1)
        .map(row -> row.replaceAll("\"[^\"]*\"", "").split(",", -1))
        .toList();
  }
}
