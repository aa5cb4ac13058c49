package orrery.reports.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prints how long the engineer waits, with 10,000 and with 100,000 attempts stored. */
@Tag("long")
class HistoryBenchmarkTest {
  @TempDir Path home;

  @Test
  void sqlite() {
    measure(Database.file(home.resolve("history.db")));
  }

  @Test
  void postgresql() throws IOException {
    try (Postgres server = new Postgres()) {
      measure(Database.named(server.url(), home));
    }
  }

  private void measure(Database database) {
    History history = new History(database, home, System.err::println);
    HistoryPages pages = HistoryPages.served(history);
    int stored = 0;
    for (int size : new int[] {10_000, 100_000}) {
      int from = stored;
      history.read(sql -> fill(sql, from, size));
      stored = size;
      System.out.println(size + " attempts in " + database);
      time("unit look-up", () -> pages.unit("SN-4321"), "ACCEPT");
      time("yield page", () -> pages.overview(Filter.ALL), "in " + size + " attempts");
      time("one lot's yield", () -> pages.overview(new Filter("", "L3", "", "", "")), "in 2000 ");
      time("measurements page", () -> pages.measurements(Filter.ALL), "All " + size + " values");
    }
  }

  /** One attempt in twenty is a reject, and its unit is tested again. */
  private static int fill(Sql sql, int from, int to) throws SQLException {
    Random random = new Random(from);
    byte[] record = new byte[8_000];
    random.nextBytes(record);
    for (int n = from; n < to; n++) {
      String unit = "SN-" + (n % 20 == 19 ? n - 1 : n);
      Outcome verdict = n % 20 == 18 ? Outcome.REJECT : Outcome.ACCEPT;
      double ms = 5 + random.nextGaussian();
      Rows.insert(sql, Attempts.at(n, unit, "L" + n / 2000, "" + n % 16, verdict, ms), record);
    }
    sql.connection().commit();
    return to;
  }

  private static void time(String what, Supplier<String> page, String expected) {
    long[] ms = new long[5];
    for (int i = 0; i < ms.length; i++) {
      long start = System.nanoTime();
      assertThat(page.get()).contains(expected);
      ms[i] = (System.nanoTime() - start) / 1_000_000;
    }
    Arrays.sort(ms);
    System.out.printf(Locale.ROOT, "  %-18s median %4d ms, worst %4d ms%n", what, ms[2], ms[4]);
  }
}
