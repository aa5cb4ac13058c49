package orrery.rigs.pty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.serial.SerialRig;

@Timeout(60)
class PtyModuleTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** GLK12232-25-SM Technical Manual 1.0, table 5. */
  private static final Bytes SAMPLE_FONT =
      Bytes.hex("FF FF 05 07 68 6A 00 0F 05 00 14 03 00 17 04 7F 04 81 80 07 C4 3E 10 02 20 B1 07");

  @BeforeAll
  static void needsLinux() {
    OutsidePrograms.linux();
  }

  private static PtyModule serve(String model) {
    return PtyModule.serve(Emulator.of(Profiles.load(model)));
  }

  private static Rig open(PtyModule module) {
    return SerialRig.open(module.path().toString(), 19200);
  }

  private static void exchange(Rig rig, Bytes sent, Bytes reply) {
    SerialLink link = (SerialLink) rig.link();
    link.write(sent);
    assertThat(link.read(reply.size(), System.nanoTime() + PATIENCE.toNanos()))
        .extracting(SerialLink.Arrival::value)
        .isEqualTo(reply.stream().boxed().toList());
  }

  @Test
  void hostsComeAndGoAndNoneOutrunsTheWire() {
    try (PtyModule module = serve("lcd2041")) {
      for (int host = 0; host < 3; host++) {
        try (Rig rig = open(module)) {
          long start = System.nanoTime();
          exchange(rig, Bytes.text("x").repeat(40).plus(Bytes.hex("FE 37")), Bytes.of(5));
          assertThat(System.nanoTime() - start).isGreaterThan(Uart.wireNanos(43, 19200));
        }
      }
    }
  }

  @Test
  void aProgramThatSetsNothingUpFindsARawPortAtTheModulesSpeed() throws IOException {
    try (PtyModule module = serve("lcd4041")) {
      Files.write(module.path(), Bytes.hex("FE 58 FE 47 0A 02 41").toArray());
      assertThat(module.settle(PATIENCE)).isTrue();
      assertThat(module.ask(Emulator::screen).rows().get(1)).startsWith(" ".repeat(9) + "A ");
    }
  }

  @Test
  void closingItIsAPulledCable() {
    PtyModule module = serve("lcd2041");
    try (Rig rig = open(module)) {
      module.close();
      assertThatThrownBy(() -> exchange(rig, Bytes.hex("FE 37"), Bytes.of(5)))
          .isInstanceOf(RigFailure.class)
          .hasMessageContaining("Check that the cable");
    }
  }

  @Test
  void aKeyPressedFromAnotherThreadReachesTheHost() {
    try (PtyModule module = serve("glk12232");
        Rig rig = open(module)) {
      module.act(unit -> unit.key('P', true));
      exchange(rig, Bytes.EMPTY, Bytes.text("P"));
    }
  }

  @Test
  void theManualsSampleFontUploadsAndDrawsItsLetters() {
    try (PtyModule module = serve("glk12232");
        Rig rig = open(module)) {
      exchange(rig, Bytes.hex("FE 24 02"), Bytes.of(2));
      exchange(rig, Bytes.of(1, 27), Bytes.of(27));
      exchange(rig, Bytes.of(1, 0), Bytes.of(0, 1));
      for (int value : SAMPLE_FONT.stream().toArray()) {
        exchange(rig, Bytes.of(value), Bytes.of(value));
        exchange(rig, Bytes.of(1), Bytes.EMPTY);
      }
      Bytes draw = Bytes.hex("FE 31 02 FE 32 00 00 01 01 20 FE 58").plus(Bytes.text("hij"));
      exchange(rig, draw.plus(Bytes.hex("FE 37")), Bytes.of(0x24));

      // Columns of seven bits, least significant first and at the top; one blank between letters.
      assertThat(module.ask(Emulator::screen).dots().crop(0, 0, 15, 7).rows())
          .containsExactly(
              "#......#.....#.",
              "#.........#....",
              "#.##..##....##.",
              "##..#..#.....#.",
              "#...#..#.....#.",
              "#...#..#.....#.",
              "#...#.###..##..");
    }
  }
}
