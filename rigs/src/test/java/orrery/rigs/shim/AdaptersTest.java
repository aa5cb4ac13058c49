package orrery.rigs.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.serial.SerialRig;

/** Unmodified jSerialComm, in a child process, on drivers that do not run every speed. */
@Timeout(120)
class AdaptersTest {
  private static final Profile GLK = Profiles.load("glk12232");

  /** The child: tries each port, and prints what it finds. */
  public static void main(String[] ports) {
    for (String port : ports) {
      try (Rig rig = SerialRig.open(port, 19200, Optional.of(GLK))) {
        SerialLink link = (SerialLink) rig.link();
        System.out.println(rig.wiring().adapter());
        System.out.println(link.support(13514).kind() + " " + link.support(13514).reason());
        System.out.println(link.setBaud(76800) + " " + link.setBaud(13514) + " " + link.baud());
        link.setBaud(19200);
        link.write(Bytes.hex("FE 37"));
        boolean known = link.awaitSent().isPresent();
        int type = link.read(1, System.nanoTime() + 30_000_000_000L).get(0).value();
        // A port that cannot see its transmitter may know all the same, from a reply.
        System.out.println("type " + type + (port.equals(ports[0]) ? "" : ", end known " + known));
      }
    }
    try (Rig rig = SerialRig.open(ports[0], 13514)) {
      System.out.println("opened " + rig.wiring().place());
    } catch (RigFailure e) {
      System.out.println(e.getMessage().replace(ports[0], "PORT"));
    }
  }

  @Test
  void noPortRunsAtAnotherSpeedInSilence() throws Exception {
    OutsidePrograms.linux();
    try (PtyModule first = PtyModule.serve(Emulator.of(GLK));
        PtyModule second = PtyModule.serve(Emulator.of(GLK));
        PtyModule third = PtyModule.serve(Emulator.of(GLK))) {
      ProcessBuilder child =
          Preload.java(AdaptersTest.class, List.of(first.path(), second.path(), third.path()));
      MockAdapter.CP2102.between(child, first.path());
      MockAdapter.UART_16550.between(child, second.path());
      MockAdapter.ftdi(16).between(child, third.path());
      byte[] said = child.redirectErrorStream(true).start().getInputStream().readAllBytes();

      assertThat(new String(said, StandardCharsets.UTF_8).lines().map(String::strip))
          .containsExactly(
              "pseudo-terminal",
              "LACKING the driver runs 13514 baud as 14400",
              "true false 76800",
              "type 36",
              "pseudo-terminal, no latency timer; lacks 76800 baud",
              "LACKING the UART's base rate of 115200, divided by a whole number, gives 12800 baud and not 13514",
              "false false 19200",
              "type 36, end known true",
              "pseudo-terminal",
              "SHOWN",
              "true true 13514",
              "type 36, end known true",
              "PORT cannot run at 13514 baud: the driver runs 13514 baud as 14400. Use another adapter, or another speed.");
    }
  }
}
