package orrery.rigs.served;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorCable;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;

/** Each symptom that owners have reported, reproduced on the emulator and named by a warning. */
class OwnersTest {
  private static final long SECOND = 1_000_000_000L;
  private final List<String> warnings = new ArrayList<>();
  private HostMistakes mistakes;
  private Emulator unit;

  private Emulator.Builder recipe(String model) {
    Profile profile = Profiles.load(model);
    mistakes = new HostMistakes(profile, warnings::add);
    return Emulator.builder(profile).listener(mistakes::see);
  }

  private void start(String model) {
    unit = recipe(model).build();
    send("FE 58");
  }

  private void send(String hex) {
    unit.cable().write(Bytes.hex(hex));
    unit.settle();
  }

  private void idle(int unread) {
    unit.advanceTo(unit.now() + 2 * SECOND);
    mistakes.watch(EmulatorSnapshot.at(unit, unread));
  }

  private static String firstRow(Emulator unit) {
    return unit.screen().rows().get(0).stripTrailing();
  }

  private List<Integer> heard() {
    return unit.cable().take().stream().map(EmulatorCable.Heard::value).toList();
  }

  private void assertWarned(String... words) {
    assertThat(warnings).singleElement().asString().contains(words);
  }

  @Test
  void aCarefulHostIsWarnedOfNothing() {
    start("lcd2041");
    send("FE 57 01 FE 4B FE 99 FE FE 37 41 01");
    idle(0);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aStrayK() {
    start("lcd2041");
    send("FE 57 FE 4B");
    assertThat(firstRow(unit)).isEqualTo("K");
    assertWarned("gpo-on took the FE", "gpo-on NUMBER");
  }

  @Test
  void aGpoNumberOnAModelThatWantsNone() {
    start("lcd4041");
    send("FE 57 01");
    assertThat(firstRow(unit)).isEqualTo("①");
    assertWarned("takes no number");
  }

  @Test
  void strayGlyphsAfterABrightnessChange() {
    start("vfd2041");
    send("FE 89 02");
    assertThat(firstRow(unit)).isEqualTo("②");
    assertWarned("decimal 89", "0x59, set-brightness");
  }

  @Test
  void gibberish() {
    start("lcd2041");
    unit.cable().hostBaud(9600);
    send(Bytes.text("Hello").toString());
    assertThat(firstRow(unit)).isNotBlank().doesNotContain("Hello");
    assertWarned("host is at 9600 baud and the module at 19200");
  }

  @Test
  void worksOnlyWithTheOverrideJumper() {
    start("lcd2041");
    send("FE 39 19");
    for (boolean override : new boolean[] {false, true}) {
      unit.power(false);
      unit.override(override);
      unit.power(true);
      unit.settle();
      send("FE 37");
      assertThat(heard().contains(0x05)).isEqualTo(override);
    }
    assertWarned("module at 38400", "stored that speed", "override jumper");
  }

  @Test
  void aTerminalTurnsColumnTenIntoTwoBytes() {
    start("lcd2041");
    send("FE 47 0D 0A 03 " + Bytes.text("hello"));
    assertThat(firstRow(unit)).isEqualTo(" ".repeat(12) + "③hello");
    assertWarned("set-cursor", "turns 0A into 0D 0A");
  }

  @Test
  void aTerminalTurnsTheLastParameterIntoTwoBytes() {
    start("lcd2041");
    send("FE 50 0D 0A");
    assertWarned("set-contrast", "turns 0A into 0D 0A");
  }

  @Test
  void honestReturnsAndLineFeedsAreNoMistake() {
    start("lcd2041");
    send("41 0D 0A FE 4E 00 0D 0A 00 00 00 00 00 00 FE 47 0A 01 0D 0A");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aNewSpeedIsIgnored() {
    start("lcd2041");
    unit.override(true);
    send("FE 39 19");
    assertThat(unit.baud()).isEqualTo(19_200);
    assertWarned("set-baud was ignored", "override jumper is in");
  }

  @Test
  void aNewSpeedIsLostAtPowerOff() {
    start("glk12232");
    unit.memoryLock(true);
    send("FE 39 20");
    assertThat(unit.baud()).isEqualTo(9600);
    unit.power(false);
    unit.power(true);
    assertThat(unit.baud()).isEqualTo(19_200);
    assertWarned("memory lock jumper is in", "lost at power-off");
  }

  @Test
  void aShortStartUpScreenHangsAndIsGarbled() {
    start("lcd4041");
    send("FE 40" + " 41".repeat(32) + " FE 37");
    idle(0);
    assertThat(heard()).isEmpty();
    assertWarned("set-startup-screen takes 160", "hang");

    warnings.clear();
    send(" FE 58".repeat(63));
    unit.power(false);
    unit.power(true);
    assertThat(unit.screen().rows().get(1)).contains("X");
    assertWarned("stored the commands that followed");
  }

  @Test
  void aStartUpScreenSentWithNoPauseOverI2c() {
    EmulatedRig bench = EmulatedRig.of(recipe("lcd2041"));
    I2cLink bus = (I2cLink) bench.i2c(EmulatedRig.Mode.BIT_BANGED).link();
    Gaps none = new Gaps(Duration.ZERO, Gaps.MANUAL.betweenTransactions(), Duration.ZERO);
    bus.write(bench.emulator().address(), Bytes.hex("FE 40"), Gaps.MANUAL);
    bus.write(bench.emulator().address(), Bytes.text("A").repeat(80), none);
    assertThat(bench.emulator().pending())
        .map(command -> command.name())
        .contains("set-startup-screen");
    assertWarned("I²C needs a pause");
  }

  @Test
  void anExtraGlyphBeforeEachI2cMessage() {
    EmulatedRig bench = EmulatedRig.of(recipe("lcd2041"));
    I2cLink bus = (I2cLink) bench.i2c(EmulatedRig.Mode.BIT_BANGED).link();
    bus.write(bench.emulator().address(), Bytes.hex("FE 58"), Gaps.MANUAL);
    for (String message : List.of("Hi", "Ho")) {
      bus.write(bench.emulator().address(), Bytes.of(0).plus(Bytes.text(message)), Gaps.MANUAL);
    }
    bench.emulator().settle();
    assertThat(firstRow(bench.emulator())).isEqualTo("⓪Hi⓪Ho");
  }

  @Test
  void queriesGetNoAnswerOverI2c() {
    EmulatedRig bench = EmulatedRig.of(recipe("lcd2041"));
    Rig rig = bench.i2c(EmulatedRig.Mode.BIT_BANGED);
    I2cLink bus = (I2cLink) rig.link();
    I2cAddress address = bench.emulator().address();
    bus.write(address, Bytes.hex("FE 37"), Gaps.MANUAL);
    assertThat(bus.read(address, 1, Gaps.MANUAL).get(0).value()).isZero();
    assertWarned("went to the serial line");

    bus.write(address, Bytes.hex("FE A0 00 FE 37"), Gaps.MANUAL);
    rig.clock().sleep(Duration.ofMillis(50));
    assertThat(bus.read(address, 1, Gaps.MANUAL).get(0).value()).isEqualTo(0x05);
  }

  @Test
  void queriesGetNoAnswerOnTheSerialLine() {
    start("lcd2041");
    send("FE A0 00 FE 37");
    assertThat(heard()).isEmpty();
    assertWarned("FE A0 01");
  }

  @Test
  void typeAndVersionAreUnreadableAfterHalfAMillisecond() {
    start("lcd2041");
    unit.cable().write(Bytes.hex("FE 37"));
    unit.advanceTo(unit.cable().sentAt() + 500_000);
    assertThat(heard()).isEmpty();
    idle(1);
    assertThat(heard()).containsExactly(0x05);
    assertWarned("has not read a reply", "2.1 ms");
  }
}
