package orrery.rigs.i2c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.gpio.GpioPin;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.I2cLink.Ack;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.shim.VirtualBench;
import orrery.rigs.shim.WiredBench;

/** Both masters against the emulator, on virtual time. */
class I2cLinkTest {
  private enum Kind {
    KERNEL,
    BIT_BANGED
  }

  private static final Profile LCD = Profiles.load("lcd2041");
  private static final I2cAddress HOME = LCD.address();
  private static final I2cAddress OTHER = new I2cAddress(0x2A);
  private static final Duration STRETCH_LIMIT = Duration.ofMillis(50);
  // Claims are machine-wide, so two test runs must not share a bus.
  private static final int BUS = (int) ProcessHandle.current().pid() + 10_000;
  private static final GpioPin SDA = new GpioPin("gpiochip" + BUS, WiredBench.SDA);
  private static final GpioPin SCL = new GpioPin("gpiochip" + BUS, WiredBench.SCL);
  private final List<Rig> rigs = new ArrayList<>();
  private VirtualBench bench = new VirtualBench(Emulator.of(LCD));

  @AfterEach
  void closeRigs() {
    rigs.forEach(Rig::close);
    assertThat(bench.held()).isEmpty();
  }

  private I2cLink open(Kind kind, I2cAddress address) {
    return kind == Kind.KERNEL
        ? kernel(address, true)
        : keep(I2cRig.bitBanged(bench, SDA, SCL, STRETCH_LIMIT, address, bench));
  }

  private I2cLink kernel(I2cAddress address, boolean emptyWrites) {
    EmulatedDeviceFactory factory = new EmulatedDeviceFactory(bench, emptyWrites);
    return keep(
        I2cRig.kernel(BUS, address, bench, () -> new KernelMaster(factory, BUS, address, bench)));
  }

  private I2cLink keep(Rig rig) {
    rigs.add(rig);
    return (I2cLink) rig.link();
  }

  private List<Beat> send(I2cLink link, I2cAddress address, Bytes bytes) {
    List<Beat> beats = link.write(address, bytes, Gaps.MANUAL);
    bench.sleep(Duration.ofMillis(200));
    return beats;
  }

  private List<Beat> show(I2cLink link, I2cAddress address, String text) {
    return send(link, address, Bytes.hex("FE 58").plus(Bytes.text(text)));
  }

  private String firstRow() {
    return bench.module().screen().rows().get(0).strip();
  }

  private static Bytes values(List<Beat> beats) {
    return Bytes.of(beats.stream().mapToInt(Beat::value).toArray());
  }

  @ParameterizedTest
  @EnumSource
  void writesAndReadsBackThroughStretchedClocks(Kind kind) {
    bench = new VirtualBench(Emulator.builder(LCD).stretch(Duration.ofMillis(2)).build());
    I2cLink link = open(kind, HOME);
    Bytes data = Bytes.hex("00 FF 80 01 55 AA 7F FE 10 20 30 40 50 60 70 81");
    send(link, HOME, Bytes.hex("FE A0 00 FE 34").plus(data).plus(Bytes.hex("FE 35")));

    assertThat(values(link.read(HOME, 5, Gaps.MANUAL))).isEqualTo(data.slice(0, 5));
    assertThat(values(link.read(HOME, 11, Gaps.MANUAL))).isEqualTo(data.slice(5, 16));
  }

  @ParameterizedTest
  @EnumSource
  void keepsAndReportsEachGap(Kind kind) {
    I2cLink link = open(kind, HOME);
    link.write(HOME, Bytes.text("-"), Gaps.MANUAL);
    List<Beat> beats = link.write(HOME, Bytes.text("abc"), Gaps.MANUAL);
    boolean inside = kind == Kind.BIT_BANGED;
    long idleCheck = inside ? 5_000 : 0;

    assertThat(link.pausesInsideTransactions()).isEqualTo(inside);
    assertThat(beats).extracting(Beat::opensTransaction).containsExactly(true, !inside, !inside);
    assertThat(beats)
        .extracting(Beat::gapNanos)
        .containsExactly(inside ? 375_000 + idleCheck : 625_000L, 625_000L, 625_000L);
    assertThat(link.read(HOME, 1, Gaps.MANUAL).get(0).gapNanos()).isEqualTo(3_000_000 + idleCheck);
  }

  @ParameterizedTest
  @EnumSource
  void moduleSeesTheGapsThatAreAskedFor(Kind kind) {
    bench =
        new VirtualBench(
            Emulator.of(LCD.with("times: {min-byte-gap: 2ms, min-transaction-gap: 2ms}")));
    I2cLink link = open(kind, HOME);
    link.write(HOME, Bytes.hex("FE 58 61 62 63"), all(Duration.ofMillis(2)));
    assertThat(firstRow()).isEqualTo("abc");

    link.write(HOME, Bytes.text("de"), all(Duration.ofNanos(1_950_000)));
    assertThat(firstRow()).isEqualTo("abcd");
  }

  @ParameterizedTest
  @EnumSource
  void pacesTheBytesOfARead(Kind kind) {
    List<Beat> beats = open(kind, HOME).read(HOME, 3, Gaps.MANUAL);
    boolean inside = kind == Kind.BIT_BANGED;

    assertThat(beats).extracting(Beat::opensTransaction).containsExactly(true, !inside, !inside);
    assertThat(beats.subList(1, 3))
        .extracting(Beat::gapNanos)
        .containsOnly(inside ? 625_000L : 3_000_000L);
    assertThat(beats.get(2).nanos() - beats.get(0).nanos()).isGreaterThan(2 * 625_000);
  }

  @Test
  void anInputOutputErrorIsNoRefusalUnlessTheDriverIsKnownToMeanOne() {
    I2cLink link = kernel(HOME, true);
    bench.wired().failNextTransfer(5);

    assertThatThrownBy(() -> show(link, HOME, "x"))
        .isInstanceOf(RigFailure.class)
        .hasMessageContainingAll("I/O error", "clock stretching");
    assertThat(new KernelErrors("i2c-bcm2835").isRefusal(5)).isFalse();
    assertThat(new KernelErrors("i2c-gpio").isRefusal(5)).isTrue();
  }

  private static Gaps all(Duration gap) {
    return new Gaps(gap, gap, gap);
  }

  @ParameterizedTest
  @EnumSource
  void stopsAtTheFirstRefusedByte(Kind kind) {
    I2cLink link = open(kind, HOME);
    List<Beat> beats = link.write(HOME, Bytes.text("abcdef"), all(Duration.ZERO));

    assertThat(beats)
        .extracting(Beat::ack)
        .containsExactly(Ack.ACK, kind == Kind.KERNEL ? Ack.NO_ANSWER : Ack.NAK);
  }

  @ParameterizedTest
  @EnumSource
  void nothingAnswersAtAnotherAddress(Kind kind) {
    I2cLink link = open(kind, HOME);

    assertThat(link.probe(HOME)).isTrue();
    assertThat(link.probe(OTHER)).isFalse();
    assertThat(show(link, OTHER, "x")).extracting(Beat::ack).containsExactly(Ack.NO_ANSWER);
    assertThat(link.read(OTHER, 3, Gaps.MANUAL))
        .extracting(Beat::ack)
        .containsExactly(Ack.NO_ANSWER);
  }

  @ParameterizedTest
  @EnumSource
  void twoRigsTakeTurnsOnOneBus(Kind kind) {
    Emulator second = Emulator.of(Profiles.load("lcd2041-legacy"));
    bench = new VirtualBench(Emulator.of(LCD), second);
    I2cLink one = open(kind, HOME);
    I2cLink two = open(kind, second.address());
    CompletableFuture<?> other =
        CompletableFuture.runAsync(() -> showOften(two, new I2cAddress(0x2E), "the second unit"));
    showOften(one, HOME, "the first unit");
    other.join();

    rigs.get(0).close();
    assertThat(two.probe(second.address())).as("the bus outlives the first rig").isTrue();
    assertThat(firstRow()).isEqualTo("the first unit");
    second.advanceTo(bench.nanos());
    assertThat(second.screen().rows().get(0)).startsWith("the second unit ");
  }

  private void showOften(I2cLink link, I2cAddress address, String text) {
    for (int i = 0; i < 50; i++) {
      assertThat(show(link, address, text)).extracting(Beat::ack).containsOnly(Ack.ACK);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anAddressBelongsToOneRig(Kind kind) {
    open(kind, HOME);
    I2cLink other = open(kind, OTHER);

    assertThatThrownBy(() -> open(kind, HOME)).hasMessageContaining(":0x28 is in use");
    assertThatThrownBy(() -> show(other, HOME, "x")).hasMessageContaining(":0x28 is in use");
    rigs.get(0).close();
    assertThat(show(other, HOME, "x")).extracting(Beat::ack).containsOnly(Ack.ACK);
  }

  @ParameterizedTest
  @CsvSource({"2, is held low", "3, stayed low for 50 ms"})
  void stuckLineIsTheRigsFault(int line, String message) {
    I2cLink link = open(Kind.BIT_BANGED, HOME);
    assertThat(link.probe(HOME)).isTrue();
    bench.wired().shortToGround(line);

    assertThatThrownBy(() -> show(link, HOME, "x"))
        .isInstanceOf(RigFailure.class)
        .hasMessageContainingAll(message, ":" + line);
  }

  @Test
  void freesSlaveThatWasLeftInMidRead() {
    try (I2cSignals killed = new I2cSignals(bench, SDA, SCL, bench, STRETCH_LIMIT)) {
      killed.start();
      killed.send(HOME.eightBit() | 1);
    }
    assertThat(bench.wired().isHigh(WiredBench.SDA, bench.nanos())).isFalse();

    show(open(Kind.BIT_BANGED, HOME), HOME, "freed");
    assertThat(firstRow()).isEqualTo("freed");
  }

  @Test
  void probesByReadingWhereTheAdapterHasNoEmptyWrite() {
    I2cLink link = kernel(HOME, false);

    assertThat(link.probe(HOME)).isTrue();
    assertThat(link.probe(OTHER)).isFalse();
  }

  @Test
  void leavesAloneAnAddressThatKernelDriverHolds() {
    I2cLink link = kernel(HOME, true);

    assertThat(link.probe(EmulatedDeviceFactory.DRIVEN)).isTrue();
    assertThatThrownBy(() -> show(link, EmulatedDeviceFactory.DRIVEN, "x"))
        .hasMessageContaining("in use by a kernel driver");
  }
}
