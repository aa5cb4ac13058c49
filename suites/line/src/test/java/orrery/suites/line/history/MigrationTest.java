package orrery.suites.line.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The samples were made by {@code orrery accept} of release 0.1.0, on emulated units. */
class MigrationTest {
  private static final int KILLED = 9;
  private static final List<String> FORMAT_ONE =
      List.of(
          "SELECT id, started_us, unit, station, slot, operator, lot, model, rig, plan, plan_hash,"
              + " firmware, verdict, marginal, reason, duration_ms FROM attempts ORDER BY 1",
          "SELECT * FROM failures ORDER BY 1, 2",
          "SELECT * FROM measurements ORDER BY 1, 2",
          "SELECT * FROM records ORDER BY 1");

  @TempDir Path home;
  private final List<String> notices = new ArrayList<>();

  /** Opens a history, and ends as under {@code kill -9} once a migration is part done. */
  public static void main(String[] args) {
    Path folder = Path.of(args[1]);
    new History(Database.named(args[0], folder), folder, part -> Runtime.getRuntime().halt(KILLED))
        .check();
  }

  private String released(TestDatabase kind) throws Exception {
    String name = kind.fresh(home);
    if (kind == TestDatabase.SQLITE) {
      Files.createDirectories(Path.of(name).getParent());
      Files.write(Path.of(name), sample("released.db"));
    } else {
      String dump = new String(sample("released-postgresql.sql"), StandardCharsets.UTF_8);
      TestDatabase.execute(Database.named(name, home), dump);
    }
    return name;
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in = MigrationTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  private static List<String> rows(Database database, List<String> queries) throws SQLException {
    List<String> cells = new ArrayList<>();
    try (Connection connection = database.connect()) {
      for (String query : queries) {
        new Sql(connection)
            .each(
                query,
                List.of(),
                row -> {
                  for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                    Object cell = row.getObject(i);
                    cells.add(cell instanceof byte[] b ? Arrays.toString(b) : String.valueOf(cell));
                  }
                });
      }
    }
    return cells;
  }

  @ParameterizedTest
  @EnumSource
  void aReleasedHistoryAndItsOutboxMigrateWhole(TestDatabase kind) throws Exception {
    Database database = Database.named(released(kind), home);
    List<String> before = rows(database, FORMAT_ONE);
    try (History history = new History(database, home, notices::add)) {
      history.check();
      assertThat(rows(database, FORMAT_ONE)).isEqualTo(before).isNotEmpty();
      assertThat(notices).singleElement().asString().contains("is now in format 2");
      Path outbox = StoredJson.entries(home.resolve("outbox")).get(0);
      Files.write(outbox.resolve("waiting.json"), sample("released-outbox.json"));
      history.send();

      assertThat(history.attempts("Sn-2"))
          .extracting(Attempt::unit)
          .containsExactly("SN-2", "sn-2");
      assertThat(HistoryPages.saved(history).certificate("SN-2"))
          .contains("not tested: screen, backlight, outputs", "customer data &quot;L1/sn-2&quot;");
      assertThat(HistoryPages.saved(history).report(history.attempts("A-0042").get(0)))
          .contains("not tested: screen, backlight, outputs", "serial number 42");
      assertThat(history.attempts("dead-ü")).singleElement().matches(Attempt::failed);
      assertThat(YieldSummary.of(history, AttemptFilter.ALL).total())
          .isEqualTo(new YieldSummary.Yield("", 4, 2, 3, 1));
      UnitLookup other = new UnitLookup(history, "B", new Attempt.Origin("", "", "", ""));
      assertThat(other.reserve("1", "lcd4041", 42, false).orElseThrow()).contains("to A-0042");
      assertThat(other.reserve("1", "lcd4041", 43, false).orElseThrow()).contains("to A-0043");
      assertThat(other.reserve("1", "lcd4041", 44, false)).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aMigrationThatIsKilledHalfwayLosesNothingAndIsDoneAgain(TestDatabase kind) throws Exception {
    String name = released(kind);
    Database database = Database.named(name, home);
    String numbers =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 395)";
    TestDatabase.execute(
        database,
        """
        %1$s INSERT INTO attempts SELECT id || i, started_us, 'Copy-' || i, station, slot, operator,
          lot, model, rig, plan, plan_hash, firmware, verdict, marginal, reason, duration_ms
          FROM attempts, n WHERE unit = 'no-port';
        %1$s INSERT INTO records SELECT attempt || i, run_json_gz FROM records, n
          WHERE attempt = (SELECT id FROM attempts WHERE unit = 'no-port');
        """
            .formatted(numbers));
    List<String> before = rows(database, FORMAT_ONE);

    Process killed =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                MigrationTest.class.getName(),
                name,
                home.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(killed.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(killed.waitFor()).as(output).isEqualTo(KILLED);
    assertThat(rows(database, List.of("SELECT * FROM history_format"))).containsExactly("1");
    assertThat(rows(database, List.of("SELECT * FROM attempts WHERE unit = 'SN-2'"))).hasSize(16);
    try (History history = new History(database, home, notices::add)) {
      history.check();
      assertThat(notices).first().isEqualTo("Migrating the history: 200 of 400 attempts.");
      assertThat(rows(database, FORMAT_ONE)).isEqualTo(before);
      assertThat(rows(database, List.of("SELECT count(DISTINCT unit_key) FROM attempts")))
          .containsExactly("399");
    }
  }

  @Test
  void aDamagedRecordDoesNotStopTheMigrationOrClaimAnyTest() throws Exception {
    Database database = Database.named(released(TestDatabase.SQLITE), home);
    TestDatabase.execute(database, "UPDATE records SET run_json_gz = x'00'");
    try (History history = new History(database, home, notices::add)) {
      assertThat(history.attempts("A-0042").get(0).line()).endsWith("not tested: not known");
    }
  }
}
