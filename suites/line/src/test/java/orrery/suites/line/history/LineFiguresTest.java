package orrery.suites.line.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.suites.line.history.Outcome.ACCEPT;
import static orrery.suites.line.history.Outcome.REJECT;
import static orrery.suites.line.history.Outcome.RETEST;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.input.BadInput;

/** What an engineer takes out of the history: yield, certificates, exports and backups. */
class LineFiguresTest {
  @TempDir Path home;

  private History holding(TestDatabase kind, Stream<Attempt> attempts) throws Exception {
    try (History history = new History(Database.named(kind.fresh(home), home), home, w -> {})) {
      history.check();
      byte[] record = PackedRecord.pack(Attempts.RECORD);
      return history.read(
          sql -> {
            for (Attempt each : attempts.toList()) {
              AttemptRows.insert(sql, each, record);
            }
            return history;
          });
    }
  }

  private static Stream<Attempt> units(int count, String slot, Outcome verdict) {
    return IntStream.range(0, count)
        .mapToObj(n -> Attempts.at(n, slot + verdict + n, "L1", slot, verdict, 2));
  }

  @ParameterizedTest
  @EnumSource
  void deadUnitsCountAgainstTheYield(TestDatabase kind) throws Exception {
    Stream<Attempt> dead =
        IntStream.range(0, 6).mapToObj(n -> Attempts.silent(n, "dead" + n % 3, "L1"));
    try (History history = holding(kind, Stream.concat(units(56, "A", ACCEPT), dead))) {
      YieldSummary summary = YieldSummary.of(history, AttemptFilter.ALL);
      assertThat(summary.total()).isEqualTo(new YieldSummary.Yield("", 59, 56, 56, 0));
      assertThat(summary.failures())
          .containsExactly(new YieldSummary.Failure("(no answer)", 6, "line-1 / A", 6));

      history.dispose(Disposition.now("AACCEPT0", "scrap", "Dropped", ""));
      assertThat(YieldSummary.of(history, AttemptFilter.ALL).total().finalPass()).isEqualTo(55);
    }
  }

  @Test
  void onlyTheLatestAttemptCertifiesEvenWhileItIsInTheOutbox() throws Exception {
    History history = holding(TestDatabase.SQLITE, units(2, "A", ACCEPT));
    HistoryPages pages = HistoryPages.saved(history);
    assertThat(pages.certificate("AACCEPT0")).contains("Certificate of test");

    Attempts.keep(history, Attempts.silent(9, "aaccept0", "L1"));
    Attempts.keep(history, Attempts.at(9, "AACCEPT1", "L1", "A", RETEST, 2));

    for (String unit : List.of("AACCEPT0", "AACCEPT1")) {
      assertThatThrownBy(() -> pages.certificate(unit)).hasMessageContaining("gave RETEST");
    }
  }

  @Test
  void aSlotIsSuspectForManyUnitsAndNotForChanceOrOneBadUnit() throws Exception {
    Stream<Attempt> all =
        Stream.of(
                Stream.of("A", "B", "C", "D").flatMap(slot -> units(30, slot, ACCEPT)),
                units(1, "A", REJECT),
                units(3, "B", REJECT),
                IntStream.range(0, 20).mapToObj(n -> Attempts.at(n, "bad", "L1", "C", REJECT, 2)),
                units(12, "D", RETEST))
            .flatMap(each -> each);

    assertThat(YieldSummary.of(holding(TestDatabase.SQLITE, all), AttemptFilter.ALL).slots())
        .filteredOn(SlotTally::suspect)
        .extracting(SlotTally::slot)
        .containsExactly("D");
  }

  @Test
  void idsThatASpreadsheetWouldChangeAreMarkedAsText() throws Exception {
    List<String> changed =
        List.of("000123", "12345678901234567", "12E3", "1.10", "3-4", "1/2", "MAR-1", "TRUE", "'x");
    List<String> kept = List.of("SN-000123", "1042", "L42", "May", "12AB");
    List<String> ids = Stream.concat(changed.stream(), kept.stream()).toList();
    StringWriter csv = new StringWriter();

    HistoryCsv.write(
        holding(
            TestDatabase.SQLITE,
            ids.stream().map(id -> Attempts.at(ids.indexOf(id), id, "007", "A", ACCEPT, 2))),
        AttemptFilter.ALL,
        new PrintWriter(csv));

    assertThat(csv.toString().lines().skip(1))
        .allMatch(row -> row.contains(",'007,"))
        .extracting(row -> row.split(",")[1])
        .isEqualTo(ids.stream().map(id -> changed.contains(id) ? "'" + id : id).toList());
  }

  @ParameterizedTest
  @EnumSource
  void aBackupIsWholeWhileAttemptsAreBeingStored(TestDatabase kind) throws Exception {
    try (History history = holding(kind, units(20, "A", REJECT))) {
      history.dispose(Disposition.now("AREJECT0", "repair", "New crystal", "qa"));
      Attempt.Origin origin = new Attempt.Origin("", "", "", "");
      new UnitLookup(history, "A-42", origin).reserve("1", "lcd4041", 42, false);
      CompletableFuture<Long> backup =
          CompletableFuture.supplyAsync(() -> HistoryBackup.write(history, home.resolve("b.db")));
      for (int n = 0; !backup.isDone(); n++) {
        Attempts.keep(history, Attempts.at(n, "later" + n, "L1", "A", REJECT, 2));
        history.send();
      }

      try (History copy = new History(Database.file(home.resolve("b.db")), home, w -> {})) {
        YieldSummary summary = YieldSummary.of(copy, AttemptFilter.ALL);
        assertThat(summary.failures().get(0).count())
            .isEqualTo(summary.attempts())
            .isEqualTo(backup.join())
            .isGreaterThanOrEqualTo(20);
        assertThat(copy.unit("AREJECT0")).isEqualTo(history.unit("AREJECT0"));
        assertThat(copy.record(copy.attempts("AREJECT0").get(0))).isEqualTo(Attempts.RECORD);
        assertThat(new UnitLookup(copy, "B-42", origin).reserve("2", "lcd4041", 42, false))
            .isPresent();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\\\files.invalid\\line\\h.db",
        "jdbc:sqlite:\\\\files.invalid\\line\\h.db",
        "\\\\?\\UNC\\files.invalid\\line\\h.db",
        "//files.invalid/line/h.db",
        "smb://files.invalid/line/h.db"
      })
  void aDatabaseOnAWindowsShareIsRefusedWithTheReason(String name) {
    assertThatThrownBy(() -> Database.named(name, home))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("Windows share", "write-ahead log", "PostgreSQL");
  }

  @Test
  void aPlusInAPasswordSurvivesWhereverItIsWritten() throws Exception {
    String url = TestDatabase.POSTGRESQL.fresh(home);
    String login = "//line:" + Postgres.PASSWORD + "@";

    for (String form :
        List.of(
            url, url.replace("+", "%2B"), url.replaceFirst("user=.*&", "").replace("//", login))) {
      assertThat(form).containsAnyOf("+", "%2B");
      assertThat(new History(Database.named(form, home), home, w -> {}).attempts("U")).isEmpty();
    }
  }
}
