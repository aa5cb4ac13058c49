package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.serial.SerialRig;

/**
 * Orrery on Linux's own ftdi_sio, 8250 and i2c-dev drivers, in QEMU. The unit on the FTDI is an
 * LCD4041, because QEMU passes only the classic speeds on to a pseudo-terminal.
 */
@Tag("long")
class KernelDriversTest {
  private static final List<String> SUITES = List.of("replies", "framing", "overrun", "baud");

  // i2c-stub is an SMBus-only register file. A query's opcode selects the register that is read.
  private static final String JOB =
      """
      until [ -e /dev/ttyUSB0 ]; do sleep 1; done
      busybox i2cset -y 0 0x28 0x37 0x05
      busybox i2cset -y 0 0x28 0x36 0x42
      export HOME=/dev/shm ORRERY_HOME=/dev/shm/home
      '%s/bin/java' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Duser.home=/dev/shm \\
        -Djava.io.tmpdir=/dev/shm -Dfile.encoding=UTF-8 -cp '%s' %s
      """;

  /** In the guest, where starting a JVM is slow. */
  public static void main(String[] none) throws IOException {
    keep("uart", Cli.run("identify", "--port", "/dev/ttyS1"));
    keep("i2c", Cli.run("identify", "--i2c", "0:0x28"));
    for (String port : List.of("/dev/ttyS1", "/dev/ttyUSB0")) {
      try (Rig rig = SerialRig.open(port, 19_200)) {
        SerialLink link = (SerialLink) rig.link();
        link.write(Bytes.text(" "));
        System.out.printf(
            "%s: end known %s, 13514 baud %s%n",
            port, link.awaitSent().isPresent(), link.support(13_514).kind());
      }
    }
    Path rig = Files.writeString(Path.of("/mnt/rig.yaml"), "link: {usb-serial: ORRERY1}");
    List<Object> run = new ArrayList<>(List.of("run", "--rig", rig, "--model", "lcd4041"));
    SUITES.forEach(suite -> run.addAll(List.of("--suite", suite)));
    run.addAll(List.of("--out", "/mnt/run"));
    keep("run", Cli.run(run.toArray()));
    System.exit(0);
  }

  private static void keep(String name, Cli ended) throws IOException {
    String text = ended.out() + ended.err() + "status " + ended.status() + "\n";
    System.out.print(text);
    Files.writeString(Path.of("/mnt", name + ".txt"), text);
  }

  @Test
  void runsOnRealDrivers(@TempDir Path folder) throws Exception {
    QemuGuest guest = new QemuGuest(folder);
    String job =
        JOB.formatted(
            System.getProperty("java.home"),
            System.getProperty("java.class.path"),
            KernelDriversTest.class.getName());
    try (PtyModule onFtdi = PtyModule.serve(Emulator.of(Profiles.load("lcd4041")));
        PtyModule onUart = PtyModule.serve(Emulator.of(Profiles.load("glk12232")))) {
      String devices =
          "-serial %s -device qemu-xhci -chardev serial,id=unit,path=%s -device usb-serial,chardev=unit,serial=ORRERY1,always-plugged=on"
              .formatted(onUart.path(), onFtdi.path());
      String console =
          guest.run(
              job,
              List.of("xhci-pci", "ftdi_sio", "i2c-dev", "i2c-stub chip_addr=0x28"),
              List.of(devices.split(" ")));
      System.out.println(console);

      assertThat(console)
          .contains(
              "/dev/ttyS1: end known true, 13514 baud LACKING",
              "/dev/ttyUSB0: end known true, 13514 baud SHOWN");
      assertThat(onFtdi.ask(Emulator::baud)).isEqualTo(19_200);
    }
    assertThat(guest.shared().resolve("uart.txt"))
        .content()
        .contains("no latency timer; lacks 76800 baud", "glk12232", "status 0");
    assertThat(guest.shared().resolve("i2c.txt")).content().contains("version  0x42", "status 0");
    assertThat(guest.shared().resolve("run.txt")).content().contains("status 0");
    JsonNode record = new ObjectMapper().readTree(guest.shared().resolve("run/run.json").toFile());
    assertThat(record.toString()).contains("driver ftdi_sio, latency timer 1 ms");
    assertThat(
            record
                .get("cases")
                .valueStream()
                .filter(each -> each.get("verdict").asText().equals("pass"))
                .map(each -> each.get("id").asText().replaceFirst("/.*", ""))
                .collect(Collectors.toSet()))
        .containsExactlyInAnyOrderElementsOf(SUITES);
  }
}
