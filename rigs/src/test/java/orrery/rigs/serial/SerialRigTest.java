package orrery.rigs.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.pty.Pty;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SerialLink.Arrival;

@Timeout(60)
class SerialRigTest {
  private static final long PATIENCE = 20_000_000_000L;
  @TempDir Path folder;
  private Pty far;

  @BeforeEach
  void plugIn() {
    OutsidePrograms.linux();
    far = Pty.open(300);
  }

  @AfterEach
  void unplug() {
    if (far != null) {
      far.close();
    }
  }

  private Rig open(int baud) {
    return SerialRig.open(far.path().toString(), baud);
  }

  private static SerialLink link(Rig rig) {
    return (SerialLink) rig.link();
  }

  private Bytes received(int count) {
    List<Bytes> parts = new ArrayList<>();
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> parts.add(far.read()) && Bytes.join(parts).size() >= count);
    return Bytes.join(parts);
  }

  @Test
  void everyByteValueCrossesUnchangedBothWays() {
    Bytes all = Bytes.of(IntStream.range(0, 256).toArray());
    try (Rig rig = open(115200)) {
      link(rig).write(all.repeat(3));
      assertThat(received(768)).isEqualTo(all.repeat(3));
      long before = System.nanoTime();
      far.write(all);
      List<Arrival> arrivals = link(rig).read(256, before + PATIENCE);
      assertThat(arrivals).extracting(Arrival::value).isEqualTo(all.stream().boxed().toList());
      assertThat(arrivals.get(0).nanos()).isBetween(before, System.nanoTime());
    }
  }

  @Test
  void repliesToAnEarlierProgramAreDroppedAndSilenceLastsUntilTheDeadline() {
    far.write(Bytes.of(5));
    try (Rig rig = open(19200)) {
      long deadline = System.nanoTime() + 15_000_000;
      assertThat(link(rig).read(1, deadline)).isEmpty();
      assertThat(System.nanoTime()).isGreaterThanOrEqualTo(deadline);
    }
  }

  @Test
  void aNewSpeedAndClosingBothWaitForWhatWasWritten() {
    long start;
    try (Rig rig = open(9600)) {
      start = System.nanoTime();
      link(rig).write(Bytes.text("x").repeat(96));
      assertThat(link(rig).sentAt() - start).isGreaterThanOrEqualTo(100_000_000);
      assertThat(link(rig).setBaud(13514)).isTrue();
      assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(100_000_000);
      assertThat(far.baud()).isEqualTo(13514);
      assertThat(link(rig).setBaud(0)).isFalse();
      assertThat(link(rig).baud()).isEqualTo(13514);
      link(rig).write(Bytes.text("y").repeat(136));
    }
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(200_000_000);
    assertThat(received(232).size()).isEqualTo(232);
  }

  @Test
  void theEndOfSendingIsKnownOnceTheFarEndHasAnswered() {
    try (Rig rig = open(19200)) {
      link(rig).write(Bytes.of(1, 2));
      assertThat(link(rig).awaitSent()).isEmpty();
      far.write(received(2));
      link(rig).read(2, System.nanoTime() + PATIENCE);
      assertThat(link(rig).awaitSent().orElseThrow()).isGreaterThanOrEqualTo(link(rig).sentAt());
    }
  }

  @Test
  void provingASpeedSendsNothingAndLeavesThePortAsItWas() {
    try (Rig rig = open(19200)) {
      assertThat(link(rig).support(13514).isShown()).isTrue();
      assertThat(far.baud()).isEqualTo(19200);
      assertThat(far.read()).isEqualTo(Bytes.EMPTY);
    }
  }

  @Test
  void anotherProcessThatHasThePortOpenIsNamed() throws IOException {
    String sleep = OutsidePrograms.program("sleep").toString();
    try (Rig rig = open(19200)) {
      assertThat(link(rig).otherUsers()).isEmpty();
      Process other = new ProcessBuilder(sleep, "60").redirectInput(far.path().toFile()).start();
      try {
        assertThat(link(rig).otherUsers()).containsExactly("sleep (process " + other.pid() + ")");
      } finally {
        other.destroyForcibly();
      }
    }
  }

  @Test
  void aPulledCableEndsAWaitingReadAndEveryLaterCall() {
    try (Rig rig = open(19200)) {
      far.close();
      assertThatThrownBy(() -> link(rig).read(1, System.nanoTime() + 100 * PATIENCE))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("Check that the cable");
      assertThatThrownBy(() -> link(rig).write(Bytes.of(1))).hasMessageContaining("Lost");
      assertThatThrownBy(() -> link(rig).setBaud(9600)).hasMessageContaining("Lost");
    }
  }

  @Test
  void aPortThatTakesNoBytesIsARigFailureAndStillCloses() {
    try (Rig rig = open(4_000_000)) {
      assertThatThrownBy(() -> link(rig).write(Bytes.of(0).repeat(1 << 20)))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("has taken no bytes");
    }
  }

  @Test
  void aMissingPathIsNotTakenForTheDeviceOfTheSameName() {
    assertThatThrownBy(() -> SerialRig.open(folder.resolve("null").toString(), 19200))
        .isInstanceOf(RigFailure.class)
        .hasMessageStartingWith("There is no port " + folder.resolve("null"));
  }

  @Test
  void whatIsNoSerialPortIsRefusedAndLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "mine");
    for (String name : List.of(file.toString(), folder.toString(), "/dev/null")) {
      assertThatThrownBy(() -> SerialRig.open(name, 19200))
          .isInstanceOf(RigFailure.class)
          .hasMessageStartingWith(name + " is not a serial port");
    }
    assertThat(file).hasContent("mine");
  }

  @Test
  void aHeldPortIsInUseUnderEveryNameUntilItIsClosed() throws IOException {
    String alias = Files.createSymbolicLink(folder.resolve("lcd"), far.path()).toString();
    Rig first = open(19200);
    assertThatThrownBy(() -> SerialRig.open(alias, 19200)).hasMessageContaining("is in use");
    first.close();
    SerialPort other = SerialPort.getCommPort(alias);
    assertThat(other.openPort(0)).isTrue();
    assertThatThrownBy(() -> open(19200)).hasMessageContaining("in use by another program");
    other.closePort();
    SerialRig.open(alias, 19200).close();
  }

  @Test
  void aLinkKeepsItsPlaceWhenItLeadsToANewDevice() throws IOException {
    Path alias = Files.createSymbolicLink(folder.resolve("lcd"), far.path());
    try (Rig before = SerialRig.open(alias.toString(), 19200);
        Pty next = Pty.open(19200)) {
      Files.delete(alias);
      Files.createSymbolicLink(alias, next.path());
      try (Rig after = SerialRig.open(folder + "/./lcd", 19200)) {
        assertThat(after.wiring().place()).isEqualTo(before.wiring().place());
        assertThat(after.wiring().device()).isEqualTo(next.path().toString());
        assertThat(after.wiring().adapter()).isEqualTo("pseudo-terminal");
      }
    }
  }
}
