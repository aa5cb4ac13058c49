package orrery.rigs.pty;

import static org.assertj.core.api.Assertions.assertThat;

import com.fazecast.jSerialComm.SerialPort;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;

/** A real pseudo-terminal, looked at when the test says: so lateness is exact and repeats. */
class PtyBridgeTest {
  private static final long MILLISECOND = 1_000_000;
  private final List<EmulatorEvent> events = new ArrayList<>();
  private final Emulator emulator =
      Emulator.builder(Profiles.load("lcd2041")).listener(events::add).build();
  private Pty pty;
  private SerialPort host;
  private PtyBridge splice;

  @BeforeEach
  void connect() {
    OutsidePrograms.linux();
    pty = Pty.open(19200);
    splice = new PtyBridge(pty, emulator);
    host = SerialPort.getCommPort(pty.path().toString());
    host.setBaudRate(19200);
    assertThat(host.openPort(0)).isTrue();
  }

  @AfterEach
  void disconnect() {
    if (host != null) {
      host.closePort();
      pty.close();
    }
  }

  private void write(Bytes bytes) {
    assertThat(host.writeBytes(bytes.toArray(), bytes.size())).isEqualTo(bytes.size());
  }

  private void look(double millis, boolean late) {
    splice.look(() -> (long) (millis * MILLISECOND), late);
    splice.deliver();
  }

  private Bytes heard() {
    byte[] buffer = new byte[64];
    int count = Math.max(0, host.readBytes(buffer, buffer.length));
    return Bytes.copyOf(buffer).slice(0, count);
  }

  @Test
  void aReplyTakesTheWireTimeOfThreeBytesAndTheModulesOwn() {
    write(Bytes.hex("FE 37"));
    look(100, false);
    look(102.0, false);
    assertThat(heard()).isEqualTo(Bytes.EMPTY);
    look(102.1, false);
    assertThat(heard()).isEqualTo(Bytes.of(5));
  }

  @Test
  void aLateLookMakesNoReplyEarly() {
    write(Bytes.hex("FE 37"));
    look(100, true);
    look(102.0, false);
    assertThat(heard()).isEqualTo(Bytes.EMPTY);
    look(102.1, false);
    assertThat(heard()).isEqualTo(Bytes.of(5));
  }

  private List<EmulatorEvent> lossesAfterAStoreAndAScreenful(boolean late) {
    write(Bytes.hex("FE 34").plus(Bytes.text("a").repeat(16 + 120)));
    look(200, late);
    look(1000, false);
    return events.stream().filter(EmulatorEvent.Dropped.class::isInstance).toList();
  }

  @Test
  void bytesSeenOnTimeOverrunABusyModule() {
    assertThat(lossesAfterAStoreAndAScreenful(false)).hasSize(40);
  }

  @Test
  void bytesSeenLateMayHaveBeenPacedAndDoNot() {
    assertThat(lossesAfterAStoreAndAScreenful(true)).isEmpty();
  }

  @Test
  void aSpeedCommandIsTakenAtTheOldSpeedWhenTheHostChangesAtOnce() {
    write(Bytes.hex("FE 39"));
    look(1, false);
    write(Bytes.hex("67"));
    host.setBaudRate(9600);
    look(2, false);
    look(50, false);
    assertThat(emulator.baud()).isEqualTo(9600);
  }

  @Test
  void aWholeSpeedChangeCanFallInOneLateLook() {
    write(Bytes.hex("FE 39 67"));
    host.setBaudRate(9600);
    write(Bytes.hex("FE 37"));
    look(40, true);
    look(100, false);
    assertThat(heard()).isEqualTo(Bytes.of(5));
  }

  @Test
  void textJustAfterAChangeToTheWrongSpeedIsGarbled() {
    host.setBaudRate(9600);
    write(Bytes.text("Hello"));
    look(1, false);
    look(50, false);
    assertThat(events).hasAtLeastOneElementOfType(EmulatorEvent.Garbled.class);
    assertThat(emulator.screen().rows().get(0)).doesNotContain("Hello");
  }

  @Test
  void textThatMayHaveComeLongBeforeTheChangeIsNot() {
    write(Bytes.text("Hello"));
    host.setBaudRate(9600);
    look(30, true);
    assertThat(emulator.screen().rows().get(0)).startsWith("Hello");
  }
}
