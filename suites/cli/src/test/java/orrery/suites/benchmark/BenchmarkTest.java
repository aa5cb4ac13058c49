package orrery.suites.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.suites.cli.Cli;
import orrery.suites.line.history.Database;
import orrery.suites.line.history.Postgres;

class BenchmarkTest {
  @Test
  void reportsEveryRowBesideItsFloorAndTarget() {
    OutsidePrograms.linux();
    Cli cli = Cli.run("benchmark", "--quick");

    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(cli.out())
        .containsSubsequence(
            "exchanges at 19,200 baud",
            "A unit's cycle",
            "slots at once",
            "A 625 us gap",
            "The emulator in process",
            "orrery run, all five models",
            "an LCD2041 on a bare cable",
            "From launch to the first byte",
            "cases in a run",
            "exchanges in a transcript",
            "attempts in the history",
            "A station's memory",
            "A capture of",
            "Diagnosis of",
            "through a camera's stream");
    assertThat(cli.out().lines().filter(line -> line.startsWith(" ")))
        .isNotEmpty()
        .allMatch(line -> line.matches(".*\\d.*; .*\\d.*; target .+"));
  }

  /** The command never fills a server's database, which might be one that matters. */
  @Test
  @Tag("long")
  void timesTheHistoryOnPostgresql(@TempDir Path folder) throws IOException {
    try (Postgres server = new Postgres()) {
      List<BenchmarkResult> figures =
          HistoryGrowthRows.measure(
              new BenchmarkFolder(folder, false), Database.named(server.url(), folder));

      figures.forEach(figure -> System.out.println(figure.inWords()));
      assertThat(figures).hasSize(3);
    }
  }
}
