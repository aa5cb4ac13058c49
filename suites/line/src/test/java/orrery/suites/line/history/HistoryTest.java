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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.input.BadInput;

class HistoryTest {
  @TempDir Path home;
  private final List<String> warnings = new ArrayList<>();

  private Database database(TestDatabase kind) throws Exception {
    return Database.named(kind.fresh(home), home);
  }

  private History holding(Database database, Attempt... attempts) {
    try (History history = new History(database, home, warnings::add)) {
      history.check();
      Arrays.stream(attempts).forEach(each -> Attempts.keep(history, each));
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
  void aRetestIsKeptBesideTheFirstAttemptWithItsRecord(TestDatabase kind) throws Exception {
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
  void yieldCountsUnitsAndLeavesRigFaultsOut(TestDatabase kind) throws Exception {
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
            Attempts.at(2001, "no-port", "L2", "B", RETEST, 2));

    YieldSummary summary = YieldSummary.of(history, AttemptFilter.ALL);

    assertThat(summary.total()).isEqualTo(new YieldSummary.Yield("", 5, 3, 3, 1));
    assertThat(summary.lots())
        .containsExactly(
            new YieldSummary.Yield("L1", 4, 3, 3, 0), new YieldSummary.Yield("L2", 1, 0, 0, 1));
    assertThat(summary.failures())
        .containsExactly(new YieldSummary.Failure("cable/memory", 3, "line-1 / B", 2));
    assertThat(summary.slots())
        .containsExactly(
            new SlotTally("line-1", "A", 6, 1, 1, 5, 2, false),
            new SlotTally("line-1", "B", 3, 2, 1, 3, 3, false));
    assertThat(
            YieldSummary.of(
                    history,
                    new AttemptFilter(
                        Map.of("firmware", "5.7", "model", "LCD2041", "since", "2026-03-02")))
                .attempts())
        .isEqualTo(2);
    assertThat(
            YieldSummary.of(history, new AttemptFilter(Map.of("unit", "Reworked", "lot", "L1")))
                .total())
        .isEqualTo(new YieldSummary.Yield("", 1, 0, 1, 0));
    assertThat(summary.periods())
        .containsExactly(
            new YieldSummary.Yield("2026-03-01", 4, 3, 3, 0),
            new YieldSummary.Yield("2026-03-02", 1, 0, 0, 1));
    Map<String, String> place =
        Map.of("station", "line-1", "slot", "b", "operator", "op-7", "until", "2026-03-01");
    assertThat(YieldSummary.of(history, new AttemptFilter(place)).attempts()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void capabilityIsWorkedOutForEachLot(TestDatabase kind) throws Exception {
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
  void anAttemptSentAgainAfterACrashIsStoredOnce(TestDatabase kind) throws Exception {
    try (History history = holding(database(kind))) {
      Attempts.keep(history, Attempts.at(0, "U1", "L1", "A", REJECT, 2));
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
  void stationsThatStartTogetherShareOneDatabase(TestDatabase kind) throws Exception {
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
  void aLaterFormatIsRefused(TestDatabase kind) throws Exception {
    Database database = database(kind);
    holding(database);
    TestDatabase.execute(database, "UPDATE history_format SET format = 3");

    assertThatThrownBy(() -> holding(database))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("format 3 needs a later release");
  }

  @Test
  void theBacklogWaitsOutAnOutageAndHoldsNoPassword() throws Exception {
    try (History history = holding(database(TestDatabase.POSTGRESQL))) {
      history.check();
      TestDatabase.server().crash();
      try {
        Attempts.keep(history, Attempts.at(0, "U1", "L1", "A", ACCEPT, 2));
        assertThatThrownBy(history::send).isInstanceOf(HistoryUnavailable.class);
        history.check();
        assertThatThrownBy(history::send).hasMessageNotContaining(Postgres.PASSWORD);
        assertThat(outbox().get(0)).content().doesNotContain(Postgres.PASSWORD);
      } finally {
        TestDatabase.server().start();
      }
      history.send();

      assertThat(history.attempts("U1")).hasSize(1);
    }
  }

  @Test
  void aWrongPasswordIsRefusedWithoutBeingShown() throws Exception {
    database(TestDatabase.POSTGRESQL);
    String bare = TestDatabase.server().url().replaceFirst("\\?.*", "");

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
    try (History history = holding(database(TestDatabase.SQLITE))) {
      Attempts.keep(history, Attempts.at(1, "U1", "L1", "A", ACCEPT, 2));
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
      Attempts.keep(history, Attempts.at(0, "U1", "L1", "A", ACCEPT, 2));
      history.send();
      Path archive = Files.move(file, home.resolve("archive.db"));
      Attempts.keep(history, Attempts.at(1, "U2", "L1", "A", ACCEPT, 2));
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
        holding(database(TestDatabase.SQLITE), attempt), AttemptFilter.ALL, new PrintWriter(csv));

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
                database(TestDatabase.SQLITE),
                Attempts.at(0, unit, unit, unit, RETEST, 2),
                Attempts.at(1, unit, unit, unit, ACCEPT, 3),
                Attempts.at(2, "went-bad", "L1", "A", ACCEPT, 2),
                Attempts.at(3, "went-bad", "L1", "A", REJECT, 2)));
    AttemptFilter filter = new AttemptFilter(Map.of("lot", unit));

    assertThat(
            List.of(
                pages.overview(filter),
                pages.measurements(filter),
                pages.unit(unit, true),
                pages.certificate(unit)))
        .allSatisfy(page -> assertThat(page).contains("&lt;script&gt;").doesNotContain("<script>"));
    assertThatThrownBy(() -> pages.certificate("went-bad")).hasMessageContaining("no certificate");
  }
}
