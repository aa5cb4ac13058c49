package orrery.rigs.emulated;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.Controls;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;

class EmulatedRigTest {
  private static final Bytes READ_TYPE = Bytes.hex("FE 37");
  private static final I2cAddress ADDRESS = I2cAddress.ofEightBit(0x50);

  private final EmulatedRig bench = EmulatedRig.of(Profiles.load("lcd2041"));

  @Test
  void readReturnsAsSoonAsItHasItsBytesOrAtTheDeadline() {
    Rig rig = bench.serial();
    SerialLink link = (SerialLink) rig.link();
    link.write(READ_TYPE);
    assertThat(link.read(1, 0)).isEmpty();
    assertThat(link.read(1, 1_000_000_000)).containsExactly(new SerialLink.Arrival(5, 2_062_499));
    assertThat(link.read(1, 1_000_000_000)).isEmpty();
    assertThat(rig.clock().nanos()).isEqualTo(1_000_000_000);
  }

  @Test
  void awaitCrossesNinetyMinutesInFewLooks() {
    Rig rig = bench.serial();
    ((SerialLink) rig.link()).write(Bytes.hex("FE 42 5A"));
    BacklightSense backlight = rig.senses().backlight().orElseThrow();
    int[] looks = {0};
    BooleanSupplier isOff = () -> ++looks[0] > 0 && !backlight.isOn().orElseThrow();
    assertThat(rig.clock().await(isOff, Duration.ofHours(2))).isTrue();
    assertThat(Duration.ofNanos(rig.clock().nanos()).toSeconds()).isEqualTo(90 * 60);
    assertThat(looks[0]).isLessThan(40);
    assertThat(rig.clock().await(() -> false, Duration.ofSeconds(1))).isFalse();
  }

  @Test
  void freshUnitForgetsAllAndKeepsTheClock() {
    Rig rig = bench.serial();
    ((SerialLink) rig.link()).write(Bytes.hex("FE 37 FE 39 67"));
    rig.clock().sleep(Duration.ofSeconds(1));
    assertThat(bench.emulator().baud()).isEqualTo(9600);
    rig.controls().freshUnit().orElseThrow().run();
    assertThat(bench.emulator().baud()).isEqualTo(19_200);
    assertThat(rig.clock().nanos()).isEqualTo(1_000_000_000);
    assertThat(((SerialLink) rig.link()).read(1, 0)).isEmpty();
  }

  @Test
  void rigHasJustTheControlsOfItsModel() {
    Controls graphic = EmulatedRig.of(Profiles.load("glk12232")).serial().controls();
    Controls older = EmulatedRig.of(Profiles.load("vfd2041")).serial().controls();
    assertThat(graphic.keys()).hasSize(25);
    assertThat(graphic.memoryLock()).isPresent();
    assertThat(older.keys()).isEmpty();
    assertThat(older.override()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(EmulatedRig.Mode.class)
  void queryIsAnsweredOverI2cAtTheManualsGaps(EmulatedRig.Mode mode) {
    Rig rig = bench.i2c(mode);
    I2cLink link = (I2cLink) rig.link();
    List<I2cLink.Beat> beats = link.write(ADDRESS, Bytes.hex("FE A0 00 FE 37"), Gaps.MANUAL);
    assertThat(beats).hasSize(5).allMatch(beat -> beat.ack() == I2cLink.Ack.ACK);
    assertThat(beats.get(1).gapNanos()).isEqualTo(625_000);
    assertThat(beats.get(1).opensTransaction()).isEqualTo(mode == EmulatedRig.Mode.KERNEL);
    rig.clock().sleep(Duration.ofMillis(20));
    assertThat(link.read(ADDRESS, 1, Gaps.MANUAL).get(0).value()).isEqualTo(5);
    assertThat(link.probe(new I2cAddress(0x50))).isFalse();
  }

  @Test
  void jitterIsNeverEarlyHasATailAndRepeatsWithItsSeed() {
    List<Long> late = lateness(1);
    assertThat(late).isEqualTo(lateness(1)).isNotEqualTo(lateness(2));
    assertThat(late.get(0)).isNotNegative();
    assertThat(late.get(500)).isBetween(40_000L, 60_000L);
    assertThat(late.get(999)).isGreaterThan(1_000_000);
  }

  @Test
  void replyNoiseDiffersFromUnitToUnit() {
    Rig rig = bench.replyNoise(3, 0.1).serial();
    SerialLink link = (SerialLink) rig.link();
    Set<Long> latencies = new HashSet<>();
    for (int i = 0; i < 10; i++) {
      rig.controls().freshUnit().orElseThrow().run();
      link.write(READ_TYPE);
      latencies.add(link.read(1, link.sentAt() + 5_000_000).get(0).nanos() - link.sentAt());
    }
    assertThat(latencies).hasSize(10).allMatch(nanos -> Math.abs(nanos - 1_020_833) < 250_000);
  }

  private List<Long> lateness(long seed) {
    Clock clock = bench.jitter(seed, Duration.ofNanos(50_000)).serial().clock();
    List<Long> late = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      long target = clock.nanos() + 1000;
      clock.sleepUntil(target);
      late.add(clock.nanos() - target);
    }
    Collections.sort(late);
    return late;
  }
}
