package orrery.suites.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static orrery.suites.session.Benches.LCD;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.EepromContents;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.UserText;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.Verdict;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Link;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Senses;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Case;
import orrery.suites.session.Benches;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;
import orrery.suites.session.Settled;

/** A run is killed after each byte in turn, by an error that nothing in Orrery catches. */
class RecoveryTest {
  private static final String SERIAL =
      """
      case data
        send write-customer-data 0x55*16
        send write-customer-data 0xAA*16
        expect silence
      case speed
        send set-baud 0x67
        host-baud 9600
        send set-baud-divisor 0x93 0
        host-baud 13514
        expect silence
      case lock
        send save-lock 0x48
        expect silence
      case route
        send route-replies 0
        expect silence
      """;
  private static final String I2C =
      """
      case address
        send set-address 0x62
        host-address 0x62
        send save-lock 0x48
        expect ack
      case data
        send write-customer-data 0x55*16
        expect ack
      """;

  @TempDir(factory = InMemoryFolder.class)
  Path home;

  private static final class Killed extends Error {}

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterKillAtAnyByteTheNextRunPutsEverythingBack(boolean i2c) {
    int restored = 0;
    List<Bytes> unsure = new ArrayList<>();
    for (int bytes = 1; ; bytes++) {
      EmulatedRig bench = owned("OWNER'S DATA 001");
      Rig rig = i2c ? bench.i2c(EmulatedRig.Mode.BIT_BANGED) : bench.serial();
      Map<String, String> before = Settled.state(bench.emulator());
      if (!killAfter(bytes, rig, i2c ? I2C : SERIAL)) {
        break;
      }
      restored += !journal().isEmpty() ? 1 : 0;
      try {
        Session.open(reopened(rig), LCD, policy()).close();
      } catch (RigFailure asked) {
        assertThat(asked).hasMessageContaining("--same-unit");
        unsure.add(bench.emulator().memory().cells().get(EepromContents.CUSTOMER_DATA));
        assertThat(vouchFor(reopened(rig))).isTrue();
      }
      assertThat(Settled.state(bench.emulator()))
          .as("killed after %d bytes", bytes)
          .isEqualTo(before);
      assertThat(journal().isEmpty()).as("killed after %d bytes", bytes).isTrue();
    }
    assertThat(restored).isGreaterThan(80);
    // The old data, cut in its last two bytes as it went back, could be the next unit's own.
    Bytes old = Bytes.text("OWNER'S DATA 001");
    assertThat(unsure)
        .containsExactly(
            old.slice(0, 14).plus(Bytes.of(0, 0xFE)), old.slice(0, 15).plus(Bytes.of(0)));
  }

  @Test
  void anotherUnitNeverGetsTheFirstOnesDataAndTheFirstStillDoes() {
    EmulatedRig first = owned("OWNER'S DATA 001");
    Rig firstRig = first.serial();
    Map<String, String> asItCame = Settled.state(first.emulator());
    killOnceWritten(firstRig, "0x55*16");
    for (EmulatedRig other : List.of(owned("OWNER'S DATA 007"), EmulatedRig.of(LCD))) {
      Rig rig = other.serial();
      long writes = other.emulator().memory().writes();
      assertThat(Session.open(reopened(rig), LCD, policy()).warnings())
          .anyMatch(told -> told.contains("Another unit"));
      assertThat(other.emulator().memory().writes()).isEqualTo(writes);
    }
    Session.open(reopened(firstRig), LCD, policy());
    assertThat(Settled.state(first.emulator())).isEqualTo(asItCame);
  }

  @Test
  void whenItCannotBeToldItStopsUntilSomeoneVouches() {
    EmulatedRig bench = owned("OWNER'S DATA 001");
    Rig rig = bench.serial();
    Map<String, String> asItCame = Settled.state(bench.emulator());
    killOnceWritten(rig, "0xFF*16");
    assertThatThrownBy(() -> Session.open(reopened(rig), LCD, policy()))
        .isInstanceOf(RigFailure.class)
        .hasMessageContainingAll("cannot be told", "--same-unit");
    assertThat(vouchFor(reopened(rig))).isTrue();
    assertThat(Settled.state(bench.emulator())).isEqualTo(asItCame);
  }

  @ParameterizedTest
  @CsvSource({
    "FE 39 10, true",
    "FE CB F5 A0 48, true",
    "FE A0 00, true",
    "FE A4 93 00, true",
    "FE 39 77, false"
  })
  void unitStrandedBySomeoneElseIsBroughtBack(String mischief, boolean bare) {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig rig = bench.serial();
    Map<String, String> factory = Settled.state(bench.emulator());
    ((SerialLink) rig.link()).write(Bytes.hex(mischief));
    bench.emulator().settle();
    recover(Benches.asReal(rig, rig.link(), bare));
    assertThat(Settled.state(bench.emulator())).isEqualTo(factory);
  }

  @ParameterizedTest
  @ValueSource(ints = {91, 147, 180})
  void searchForUnitAtAnOddSpeedStoresNothingElseInIt(int divisor) {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig rig = bench.serial();
    ((SerialLink) rig.link()).write(Bytes.of(0xFE, 0xA4, divisor, 0));
    bench.emulator().settle();

    recover(Benches.cable(rig));
    bench.emulator().power(false);
    bench.emulator().power(true);
    bench.emulator().settle();
    assertThat(bench.emulator().baud()).isEqualTo(19200);
    assertThat(bench.emulator().screen()).isEqualTo(started().screen());
  }

  private static Emulator started() {
    Emulator unit = Emulator.of(LCD);
    unit.power(false);
    unit.power(true);
    unit.settle();
    return unit;
  }

  @Test
  void outOfReachUnitGetsTheStepsByHand() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig rig = Benches.cable(bench.serial());
    bench.emulator().power(false);
    assertThatThrownBy(() -> recover(rig))
        .hasMessageContainingAll("fit the override jumper", "--overridden");
  }

  @Test
  void journalOfFormatOneStillOpens() {
    String stored =
        """
        format: 1
        place: "/dev/ttyUSB0"
        model: "lcd2041"
        label: "n\\U000000B0 7"
        type: "05"
        version: "57"
        mark: "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F"
        baud: 9600
        address: 0x50
        serial-replies: true
        lock: 0x10
        may-have-sent: "FE 39 33"
        """;
    JournalEntry entry = JournalEntry.parse(new UserText("entry", stored));
    assertThat(entry)
        .extracting(
            e -> e.origin().label(),
            e -> e.settings().baud(),
            e -> e.settings().lock(),
            JournalEntry::sent)
        .containsExactly("n° 7", 9600, 0x10, Bytes.hex("FE 39 33"));
    assertThat(JournalEntry.parse(new UserText("again", entry.toYaml()))).isEqualTo(entry);
  }

  private static EmulatedRig owned(String data) {
    Emulator unit = Emulator.of(LCD);
    unit.cable().write(Bytes.hex("FE 34").plus(Bytes.text(data)));
    unit.settle();
    return EmulatedRig.of(Emulator.builder(LCD).memory(unit.memory()));
  }

  private SessionPolicy policy() {
    return SessionPolicy.standard().withHome(home);
  }

  private Journal journal() {
    return new Journal(home, Benches.cable(EmulatedRig.of(LCD).serial()).wiring());
  }

  private void recover(Rig rig) {
    PlainRecovery.request(line -> {}).run(rig, journal());
  }

  private boolean vouchFor(Rig rig) {
    return new RecoverRequest(
            Optional.empty(), true, Optional.empty(), false, false, false, false, line -> {})
        .run(rig, journal());
  }

  private static Rig reopened(Rig rig) {
    rig.clock().sleep(Duration.ofSeconds(1));
    if (rig.link() instanceof SerialLink serial) {
      serial.setBaud(19_200);
    }
    return Benches.cable(rig);
  }

  private void killOnceWritten(Rig rig, String pattern) {
    Rig cable = Benches.cable(rig);
    boolean[] dead = {false};
    Senses killing =
        new Senses(
            Optional.of(
                n -> {
                  dead[0] = true;
                  throw new Killed();
                }),
            Optional.empty(),
            Optional.empty());
    Link link =
        (Link)
            java.lang.reflect.Proxy.newProxyInstance(
                SerialLink.class.getClassLoader(),
                new Class<?>[] {SerialLink.class},
                (proxy, method, args) -> {
                  if (dead[0]) {
                    throw new Killed();
                  }
                  return method.invoke(rig.link(), args);
                });
    Session session =
        Session.open(
            new Rig(cable.wiring(), cable.clock(), link, killing, Controls.NONE, () -> {}),
            LCD,
            policy());
    Case each =
        Benches.cases(LCD, "case a\nsend write-customer-data " + pattern + "\nrecord gpo 1").get(0);
    assertThatThrownBy(() -> session.run(each)).isInstanceOf(Killed.class);
  }

  /** Runs a script on a link that dies after so many bytes. False if the run ended first. */
  private boolean killAfter(int bytes, Rig rig, String script) {
    int[] left = {bytes};
    Class<?> kind = rig.link() instanceof SerialLink ? SerialLink.class : I2cLink.class;
    Link dying =
        (Link)
            java.lang.reflect.Proxy.newProxyInstance(
                kind.getClassLoader(),
                new Class<?>[] {kind},
                (proxy, method, args) -> {
                  if (left[0] <= 0) {
                    throw new Killed();
                  }
                  if (!method.getName().equals("write")) {
                    return method.invoke(rig.link(), args);
                  }
                  int at = args.length == 1 ? 0 : 1;
                  Bytes all = (Bytes) args[at];
                  // A serial driver takes a short write whole, so no kill can split a speed
                  // command.
                  args[at] = at == 0 && all.size() <= 4 ? all : all.slice(0, left[0]);
                  Object result = method.invoke(rig.link(), args);
                  left[0] -= all.size();
                  if (left[0] <= 0) {
                    throw new Killed();
                  }
                  return result;
                });
    try {
      Session session =
          Session.open(Benches.withLock(Benches.asReal(rig, dying, true), 0), LCD, policy());
      Benches.cases(LCD, script)
          .forEach(each -> assertThat(session.run(each).verdict()).isEqualTo(Verdict.PASS));
      session.close();
      return false;
    } catch (Killed e) {
      return true;
    }
  }
}
