package orrery.suites.line.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static orrery.suites.line.history.Outcome.ACCEPT;
import static orrery.suites.line.history.Outcome.REJECT;
import static orrery.suites.line.history.Outcome.RETEST;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.input.BadInput;

class HistoryTest {
  private static @Nullable Postgres postgres;
  private static int schemas;

  @TempDir Path home;
  private final List<String> warnings = new ArrayList<>();

  enum Kind {
    SQLITE,
    POSTGRESQL
  }

  @AfterAll
  static void stopServer() throws IOException {
    if (postgres != null) {
      postgres.close();
    }
  }

  private Database database(Kind kind) throws Exception {
    if (kind == Kind.SQLITE) {
      return Database.named("a folder/what? #1.db", home);
    }
    postgres = postgres == null ? new Postgres() : postgres;
    execute(Database.named(postgres.url(), home), "CREATE SCHEMA s" + ++schemas);
    return Database.named(postgres.url() + "&currentSchema=s" + schemas, home);
  }

  private static void execute(Database database, String statement) throws SQLException {
    try (Connection connection = database.connect()) {
      connection.createStatement().execute(statement);
      connection.commit();
    }
  }

  private History holding(Database database, Attempt... attempts) {
    try (History history = new History(database, home, warnings::add)) {
      history.check();
      Arrays.stream(attempts).forEach(each -> history.keep(each, Attempts.RECORD));
      history.send();
      return history;
    }
  }

  private List<Path> outbox() throws IOException {
    try (Stream<Path> files = Files.walk(home.resolve("outbox"))) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRetestIsKeptBesideTheFirstAttemptWithItsRecord(Kind kind) throws Exception {
    String unit = "'; DROP TABLE attempts; -- Ünit %_";
    Attempt first = Attempts.at(0, unit, "L1", "A", REJECT, 2.5);
    Attempt second = Attempts.at(1, unit, "L1", "B", ACCEPT, 3);
    History history = holding(database(kind), second, first);

    assertThat(history.attempts(unit)).containsExactly(first, second);
    assertThat(history.attempts("%")).isEmpty();
    assertThat(history.record(first)).isEqualTo(Attempts.RECORD);
    assertThat(outbox()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void yieldCountsUnitsAndLeavesRetestsOut(Kind kind) throws Exception {
    History history =
        holding(
            database(kind),
            Attempts.at(0, "good", "L1", "A", ACCEPT, 2),
            Attempts.at(1, "loose-cable", "L1", "A", RETEST, 2),
            Attempts.at(2, "loose-cable", "L1", "A", ACCEPT, 2),
            Attempts.at(3, "reworked", "L1", "B", REJECT, 2),
            Attempts.at(4, "reworked", "L1", "A", ACCEPT, 2),
            Attempts.at(5, "went-bad", "L1", "A", ACCEPT, 2),
            Attempts.at(6, "went-bad", "L1", "B", REJECT, 2),
            Attempts.at(2000, "scrap", "L2", "A", REJECT, 2),
            Attempts.at(2001, "mute", "L2", "B", RETEST, 2));

    YieldSummary summary = YieldSummary.of(history, AttemptFilter.ALL);

    assertThat(summary.total()).isEqualTo(new YieldSummary.Yield("", 5, 3, 3, 1));
    assertThat(summary.lots())
        .containsExactly(
            new YieldSummary.Yield("L1", 4, 3, 3, 0), new YieldSummary.Yield("L2", 1, 0, 0, 1));
    assertThat(summary.failures())
        .containsExactly(new YieldSummary.Failure("cable/memory", 3, "line-1 / B", 2));
    assertThat(summary.slots())
        .containsExactly(
            new YieldSummary.Slot("line-1 / A", 6, 1, 1),
            new YieldSummary.Slot("line-1 / B", 3, 2, 1));
    assertThat(
            YieldSummary.of(history, new AttemptFilter("", "", "5.7", "LCD2041", "2026-03-02"))
                .attempts())
        .isEqualTo(2);
    assertThat(YieldSummary.of(history, new AttemptFilter("reworked", "L1", "", "", "")).total())
        .isEqualTo(new YieldSummary.Yield("", 1, 0, 1, 0));
  }

  @ParameterizedTest
  @EnumSource
  void capabilityIsWorkedOutForEachLot(Kind kind) throws Exception {
    History history =
        holding(
            database(kind),
            Attempts.at(0, "1", "L1", "A", ACCEPT, 10),
            Attempts.at(1, "2", "L2", "A", ACCEPT, 1),
            Attempts.at(2, "3", "L1", "A", ACCEPT, 14),
            Attempts.at(3, "4", "L1", "A", ACCEPT, 12));

    Map<MeasurementSeries.Group, MeasurementSeries.Values> groups =
        MeasurementSeries.of(history, AttemptFilter.ALL).get(0).groups();

    // Mean 12, 8 below the limit; moving ranges 4 and 2; standard deviation 2.
    ProcessCapability lot = groups.get(new MeasurementSeries.Group("L1", "0x57")).capability();
    assertThat(lot.cpk()).isCloseTo(8 / (3 * 3 / 1.128), within(1e-9));
    assertThat(lot.ppk()).isCloseTo(8 / 6.0, within(1e-9));
    assertThat(groups.get(new MeasurementSeries.Group("L2", "0x57")).capability().cpk()).isNaN();
  }

  @ParameterizedTest
  @EnumSource
  void anAttemptSentAgainAfterACrashIsStoredOnce(Kind kind) throws Exception {
    try (History history = holding(database(kind))) {
      history.keep(Attempts.at(0, "U1", "L1", "A", REJECT, 2), Attempts.RECORD);
      Path file = outbox().get(0);
      byte[] content = Files.readAllBytes(file);
      history.send();
      Files.write(file, content);
      history.send();

      assertThat(history.attempts("U1")).hasSize(1);
      assertThat(history.backlog()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource
  void stationsThatStartTogetherShareOneDatabase(Kind kind) throws Exception {
    Database database = database(kind);
    List<CompletableFuture<History>> stations =
        IntStream.range(0, 6)
            .mapToObj(
                n ->
                    CompletableFuture.supplyAsync(
                        () -> holding(database, Attempts.at(n, "U", "L", "A", ACCEPT, 2)),
                        work -> new Thread(work).start()))
            .toList();
    stations.forEach(CompletableFuture::join);

    assertThat(holding(database).attempts("U")).hasSize(6);
  }

  @ParameterizedTest
  @EnumSource
  void aLaterFormatIsRefused(Kind kind) throws Exception {
    Database database = database(kind);
    holding(database);
    execute(database, "UPDATE history_format SET format = 2");

    assertThatThrownBy(() -> holding(database))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("format 2 needs a later release");
  }

  @Test
  void theBacklogWaitsOutAnOutageAndHoldsNoPassword() throws Exception {
    try (History history = holding(database(Kind.POSTGRESQL))) {
      history.check();
      postgres.crash();
      try {
        history.keep(Attempts.at(0, "U1", "L1", "A", ACCEPT, 2), Attempts.RECORD);
        assertThatThrownBy(history::send).isInstanceOf(HistoryUnavailable.class);
        history.check();
        assertThatThrownBy(history::send).hasMessageNotContaining(Postgres.PASSWORD);
        assertThat(outbox().get(0)).content().doesNotContain(Postgres.PASSWORD);
      } finally {
        postgres.start();
      }
      history.send();

      assertThat(history.attempts("U1")).hasSize(1);
    }
  }

  @Test
  void aWrongPasswordIsRefusedWithoutBeingShown() throws Exception {
    database(Kind.POSTGRESQL);
    String bare = postgres.url().replaceFirst("\\?.*", "");

    for (String url :
        List.of(bare + "?user=line&password=hunter2", bare.replace("//", "//line:hunter2@"))) {
      assertThatThrownBy(() -> holding(Database.named(url, home)))
          .isInstanceOf(BadInput.class)
          .hasMessageContaining("authentication failed")
          .hasMessageNotContaining("hunter2");
    }
    assertThatThrownBy(() -> Database.named("jdbc:mysql://127.0.0.1/x?password=hunter2", home))
        .hasMessageContaining("must be an SQLite file")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aFileThatIsNoDatabaseIsRefusedAndLeftAlone() throws IOException {
    Path file = Files.writeString(home.resolve("notes.txt"), "These are somebody's notes.\n");

    assertThatThrownBy(() -> holding(Database.file(file))).isInstanceOf(BadInput.class);
    assertThat(file).hasContent("These are somebody's notes.");
  }

  @Test
  void aDamagedOutboxFileIsSetAsideAndHoldsUpNothing() throws Exception {
    try (History history = holding(database(Kind.SQLITE))) {
      history.keep(Attempts.at(1, "U1", "L1", "A", ACCEPT, 2), Attempts.RECORD);
      Files.writeString(outbox().get(0).resolveSibling("0.json"), "{\"format\":1,\"att");
      history.send();

      assertThat(history.attempts("U1")).hasSize(1);
      assertThat(warnings).singleElement().asString().contains("0.json.damaged");
    }
  }

  @Test
  void aDatabaseAndAnOutboxFileOfFormatOneStillOpen() throws IOException {
    Path file = copy("format-1.db", home);
    try (History history = holding(Database.file(file))) {
      try (Stream<Path> folders = Files.list(home.resolve("outbox"))) {
        copy("format-1.json", folders.findFirst().orElseThrow());
      }
      history.send();

      List<Attempt> attempts = history.attempts("SN-1");
      assertThat(attempts).extracting(Attempt::verdict).containsExactly(REJECT, ACCEPT);
      assertThat(attempts.get(1).figures())
          .containsExactly(new MeasuredValue("reply.time", 2.5, "ms", null, 20.0));
      assertThat(attempts).allMatch(each -> history.record(each).seed() == 7);
    }
  }

  private static Path copy(String sample, Path folder) throws IOException {
    try (InputStream in = HistoryTest.class.getResourceAsStream(sample)) {
      return Files.write(folder.resolve(sample), in.readAllBytes());
    }
  }

  @Test
  void aFileThatIsMovedAwayIsStartedAfresh() throws Exception {
    OutsidePrograms.linux();
    Path file = home.resolve("h.db");
    try (History history = holding(Database.file(file))) {
      history.keep(Attempts.at(0, "U1", "L1", "A", ACCEPT, 2), Attempts.RECORD);
      history.send();
      Path archive = Files.move(file, home.resolve("archive.db"));
      history.keep(Attempts.at(1, "U2", "L1", "A", ACCEPT, 2), Attempts.RECORD);
      history.send();

      assertThat(history.attempts("U2")).hasSize(1);
      assertThat(holding(Database.file(archive)).attempts("U1")).hasSize(1);
    }
  }

  @Test
  void noCsvCellIsAFormula() throws Exception {
    Attempt attempt = Attempts.at(0, "=HYPERLINK(\"x\",1)", " +1", "@A", ACCEPT, -2.5);
    StringWriter csv = new StringWriter();

    HistoryCsv.write(
        holding(database(Kind.SQLITE), attempt), AttemptFilter.ALL, new PrintWriter(csv));

    List<String> lines = csv.toString().lines().toList();
    assertThat(lines).hasSize(2);
    assertThat(lines.get(0)).startsWith("started,unit,verdict,").endsWith(",reply.time (ms)");
    assertThat(lines.get(1))
        .startsWith("2026-03-01T08:00:00Z,\"'=HYPERLINK(\"\"x\"\",1)\",ACCEPT,no,,,' +1,")
        .contains(",'@A,")
        .endsWith(",-2.5");
  }

  @Test
  void pagesKeepUsersTextAsTextAndCertifyOnlyAStandingAccept() throws Exception {
    String unit = "<script>alert(1)</script>";
    HistoryPages pages =
        HistoryPages.served(
            holding(
                database(Kind.SQLITE),
                Attempts.at(0, unit, unit, unit, ACCEPT, 2),
                Attempts.at(1, unit, unit, unit, RETEST, 3),
                Attempts.at(2, "went-bad", "L1", "A", ACCEPT, 2),
                Attempts.at(3, "went-bad", "L1", "A", REJECT, 2)));
    AttemptFilter filter = new AttemptFilter("", unit, "", "", "");

    assertThat(
            List.of(
                pages.overview(filter),
                pages.measurements(filter),
                pages.unit(unit),
                pages.certificate(unit).orElseThrow()))
        .allSatisfy(page -> assertThat(page).contains("&lt;script&gt;").doesNotContain("<script"));
    assertThat(pages.certificate("went-bad")).isEmpty();
  }
}
