package orrery.suites.line.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.suites.line.history.Outcome.ACCEPT;
import static orrery.suites.line.history.Outcome.RETEST;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.line.history.Disposition;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.TestDatabase;

/** One number for one unit, and one unit for one id. */
class OneUnitOneIdTest {
  private static final String NUMBERED =
      TestLine.TYPE_ONLY + "provision: {startup-screen: [Acme], serial-number: '{number}'}";

  @TempDir Path home;

  @ParameterizedTest
  @EnumSource
  void aSecondUnitWithTheSameNumberGetsNoWriteAndNoAccept(TestDatabase kind) throws Exception {
    try (TestLine line = new TestLine(home, kind.fresh(home), "lcd4041", NUMBERED)) {
      TestLine.Bench first = line.unit();
      TestLine.Bench second = line.unit();
      assertThat(line.test("A-0042", first).details().provisioned())
          .isEqualTo("start-up screen (not read back), serial number 42");
      assertThat(first.unit().emulator().memory().cells()).containsValue(Bytes.of(0, 42));

      assertThat(line.test("B-42", second).line())
          .startsWith("RETEST")
          .contains("Serial number 42 belongs to A-0042");
      assertThat(line.test(line.admit("a-0042", "A", "L1"), second, true).line())
          .startsWith("RETEST A-0042")
          .contains("is already in another unit");
      assertThat(second.writes()).isZero();
      assertThat(line.test("a-0042", first).verdict()).isEqualTo(ACCEPT);
      int writes = first.writes();
      assertThat(line.test(line.admit("A-0044", "A", "L1"), first, true).line())
          .startsWith("REJECT")
          .contains("It has the serial number 42 already");
      assertThat(first.writes()).isEqualTo(writes);
      assertThat(line.test("B-43", second).verdict()).isEqualTo(ACCEPT);
    }
  }

  @Test
  void aNumberStaysWithItsIdThroughAFailedWriteAndARepair() throws Exception {
    try (TestLine line = new TestLine(home, "h.db", "lcd4041", NUMBERED)) {
      assertThat(line.test("A-7", line.unit("ignored:set-serial-number")).failures())
          .containsExactly("provision/serial-number");
      assertThat(line.test("B-7", line.unit()).verdict()).isEqualTo(RETEST);
      assertThat(line.test("A-7", line.unit()).verdict()).isEqualTo(ACCEPT);

      assertThat(line.test("A-7", line.unit()).reason()).contains("A-7 had the serial number 7");
      line.history.dispose(Disposition.now("A-7", "repair", "A new controller", ""));
      assertThat(line.test("A-7", line.unit()).verdict()).isEqualTo(ACCEPT);
    }
  }

  @Test
  void nothingIsWrittenWhileNoNumberCanBeReserved() throws Exception {
    try (TestLine line = new TestLine(home, "h.db", "lcd4041", NUMBERED)) {
      Files.writeString(home.resolve("h.db"), "The database has been overwritten.");
      TestLine.Bench unit = line.unit();

      assertThat(line.test("A-1", unit).line()).startsWith("RETEST").contains("not be reserved");
      assertThat(unit.writes()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource
  void twoStationsRacingForOneNumberWriteItOnce(TestDatabase kind) throws Exception {
    String database = kind.fresh(home);
    ExecutorService both = Executors.newFixedThreadPool(2);
    try (TestLine one = new TestLine(home.resolve("1"), database, "lcd4041", NUMBERED);
        TestLine two = new TestLine(home.resolve("2"), database, "lcd4041", NUMBERED)) {
      for (int number = 1; number <= 8; number++) {
        CyclicBarrier start = new CyclicBarrier(2);
        // Every other time, two units carry the very same label.
        String rival = (number % 2 == 0 ? "A-" : "B-") + number;
        List<Future<String>> ends =
            both.invokeAll(List.of(race(one, "A-" + number, start), race(two, rival, start)));

        assertThat(List.of(ends.get(0).get(), ends.get(1).get()))
            .containsExactlyInAnyOrder("ACCEPT written", "RETEST untouched");
      }
    } finally {
      both.shutdown();
    }
  }

  private static Callable<String> race(TestLine line, String id, CyclicBarrier start) {
    return () -> {
      TestLine.Bench unit = line.unit();
      AdmittedUnit admitted = line.admit(id, "A", "L1");
      start.await();
      Outcome verdict = line.test(admitted, unit, false).verdict();
      return verdict + (unit.writes() > 0 ? " written" : " untouched");
    };
  }

  @Test
  void aUnitIsNotAcceptedUnderASecondIdUnlessThatIsConfirmed() throws Exception {
    String plan = TestLine.TYPE_ONLY + "provision: {customer-data: '{unit}'}";
    try (TestLine line = new TestLine(home, "h.db", "lcd2041", plan)) {
      TestLine.Bench unit = line.unit();
      line.test("SN-1", unit);
      line.history.send();
      int writes = unit.writes();

      for (int again = 0; again < 2; again++) {
        assertThat(line.test("SN-2", unit).line())
            .startsWith("RETEST")
            .contains("It answers as SN-1 did, with the customer data \"SN-1\".");
      }
      assertThat(unit.writes()).isEqualTo(writes);
      assertThat(line.test(line.admit("SN-2", "A", "L1"), unit, true).verdict()).isEqualTo(ACCEPT);
      assertThat(line.test("SN-2", unit).verdict()).isEqualTo(ACCEPT);
    }
  }

  @Test
  void aRejectedUnitsIdCertifiesNoUnitWithOtherCustomerData() throws Exception {
    String marking = TestLine.TYPE_ONLY + "provision: {customer-data: '{unit}'}";
    try (TestLine supplier = new TestLine(home.resolve("s"), "s.db", "lcd2041", marking);
        TestLine strict =
            new TestLine(home, "h.db", "lcd2041", TestLine.TYPE_ONLY + "firmware: 0x01");
        TestLine line = new TestLine(home, "h.db", "lcd2041", TestLine.TYPE_ONLY)) {
      TestLine.Bench bad = supplier.unit();
      TestLine.Bench good = supplier.unit();
      supplier.test("S-1", bad);
      supplier.test("S-2", good);
      assertThat(strict.test("SN-1", bad).verdict()).isEqualTo(Outcome.REJECT);

      for (TestLine.Bench another : List.of(good, line.unit())) {
        assertThat(line.test("SN-1", another).line())
            .startsWith("RETEST")
            .contains("SN-1 had the customer data \"S-1\", and this unit does not.");
      }
      line.history.dispose(Disposition.now("SN-1", "repair", "A new EEPROM", ""));
      assertThat(line.test("SN-1", good).verdict()).isEqualTo(ACCEPT);
    }
  }

  @Test
  void aNumberThatLooksLikeBlankMemoryIsWrittenOnceOrNotAtAll() throws Exception {
    try (TestLine line = new TestLine(home, "h.db", "lcd4041", NUMBERED)) {
      TestLine.Bench first = line.unit();
      TestLine.Bench second = line.unit();
      // 8224 is 20 20, two blanks.
      assertThat(line.test("A-8224", first).verdict()).isEqualTo(ACCEPT);
      assertThat(line.test(line.admit("A-8224", "A", ""), second, true).reason())
          .contains("is already in another unit");
      assertThat(second.writes()).isZero();
      assertThat(line.test("A-8224", first).verdict()).isEqualTo(ACCEPT);

      for (String id : List.of("A-0000", "A-65535")) {
        assertThatThrownBy(() -> line.admit(id, "A", "")).hasMessageContaining("1 to 65534");
      }
    }
  }

  @Test
  void customerDataThatAWholeLotSharesIsAskedAboutOnce() throws Exception {
    String plan = TestLine.TYPE_ONLY + "provision: {customer-data: Acme}";
    try (TestLine supplier = new TestLine(home.resolve("s"), "s.db", "lcd2041", plan);
        TestLine line = new TestLine(home, "h.db", "lcd2041", TestLine.TYPE_ONLY)) {
      List<Outcome> verdicts = new ArrayList<>();
      for (String id : List.of("1", "2", "2 confirmed", "3")) {
        TestLine.Bench unit = supplier.unit();
        supplier.test("S" + id, unit);
        AdmittedUnit admitted = line.admit(id.substring(0, 1), "A", "L1");
        verdicts.add(line.test(admitted, unit, id.endsWith("confirmed")).verdict());
      }
      assertThat(verdicts).containsExactly(ACCEPT, RETEST, ACCEPT, ACCEPT);
    }
  }
}
