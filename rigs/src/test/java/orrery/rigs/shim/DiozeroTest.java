package orrery.rigs.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.file.RigFile;
import orrery.rigs.person.TerminalOperator;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.I2cLink.Beat;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.shim.ShimBench.Ended;
import orrery.rigs.shim.ShimBench.Via;

/** Unmodified diozero, native code and all, in a child process under the shim. */
class DiozeroTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final int ETIMEDOUT = 110;

  /** The child: opens rig files in turn, works each, and prints what it finds. */
  public static void main(String[] files) throws IOException {
    for (String file : files) {
      try (Rig rig =
          RigFile.read(Path.of(file))
              .open(LCD, new TerminalOperator(System.in, new PrintWriter(System.out)))) {
        work(rig, (I2cLink) rig.link());
      } catch (RigFailure e) {
        System.out.println(e.getMessage());
      }
    }
    System.out.println("input " + System.in.read());
  }

  private static void work(Rig rig, I2cLink link) {
    Duration patience = Duration.ofSeconds(30);
    List<Beat> beats =
        link.write(LCD.address(), Bytes.hex("21 FE A0 00 FE 57 02 FE 46 FE 37"), Gaps.MANUAL);
    System.out.println("acks " + beats.stream().filter(b -> b.ack() == I2cLink.Ack.ACK).count());
    System.out.println("short " + beats.stream().skip(1).anyMatch(b -> b.gapNanos() < 625_000));
    IntSupplier reply = () -> link.read(LCD.address(), 1, Gaps.MANUAL).get(0).value();
    System.out.println("type " + rig.clock().await(() -> reply.getAsInt() == 5, patience));
    GpoSense gpo = rig.senses().gpo().orElseThrow();
    System.out.println("gpos " + gpo.isOn(1).get() + " " + gpo.isOn(2).get());
    System.out.println("light " + rig.senses().backlight().orElseThrow().isOn().get());
    System.out.println("probes " + link.probe(LCD.address()) + " " + link.probe(new I2cAddress(9)));
    rig.controls().override().orElseThrow().set(true);
  }

  private static Ended child(ShimBench bench, String quirks, Path... files) throws Exception {
    ProcessBuilder child = Preload.java(DiozeroTest.class, List.of(files));
    child.environment().put("ORRERY_SHIM_QUIRKS", quirks);
    return bench.run(child);
  }

  @ParameterizedTest
  @CsvSource({"KERNEL, ''", "BIT_BANGED, ''", "KERNEL, smbus-only pi-5", "BIT_BANGED, gpio-v2"})
  void worksFullBenchInSilenceAndWithoutGlitch(Via via, String quirks) throws Exception {
    // A unit that needs the manual's gaps in full shows any that the shim shortens.
    Profile exacting = LCD.with("times: {min-byte-gap: 625us, min-transaction-gap: 375us}");
    Emulator module = Emulator.builder(exacting).stretch(Duration.ofNanos(300_000)).build();
    try (ShimBench bench = ShimBench.i2c(module)) {
      Path file = bench.rigFile(via);
      if (quirks.contains("pi-5")) {
        Files.writeString(
            file, Files.readString(file).replaceFirst("gpio-chip: .*", "gpio-chip: pinctrl-rp1"));
      }
      Ended ended = child(bench, quirks, file);

      assertThat(ended.err()).isEmpty();
      assertThat(ended.out().lines())
          .containsExactly(
              "acks 11",
              "short false",
              "type true",
              "gpos false true",
              "light false",
              "probes true false",
              "input -1");
      assertThat(bench.wired().moves()).containsExactly("override on", "override off");
    }
  }

  @Test
  void namesEachFaultAndSendsNothingTwice() throws Exception {
    try (ShimBench bench = ShimBench.i2c(Emulator.of(LCD))) {
      bench.wired().failNextTransfer(ETIMEDOUT);
      Path noBus = bench.rigFile(Via.KERNEL, "");
      Files.writeString(noBus, "link: {i2c: 999}");
      Ended ended =
          child(
              bench,
              "pi-5",
              bench.rigFile(Via.KERNEL),
              noBus,
              bench.rigFile(Via.KERNEL, "controls: {power: {gpio: gpiochip999:1}}"),
              bench.rigFile(Via.KERNEL, "controls: {power: {gpio: 64}}"),
              bench.rigFile(Via.KERNEL, "controls: {power: {gpio: gpiochip0:17}}"),
              bench.rigFile(Via.KERNEL, "controls: {power: {gpio: pinctrl-bcm2711:17}}"));

      assertThat(ended.out())
          .containsSubsequence(
              "timed out at 0x28 (0x50 in the manuals). Nothing was sent again.",
              "/dev/i2c-999 does not exist.",
              "/dev/gpiochip999 does not exist.",
              "that chip has 0 to 63.",
              "system lines, not its header",
              "No GPIO chip has the label \"pinctrl-bcm2711\"",
              "gpiochip4 [pinctrl-rp1]");
      assertThat(bench.wired().moves()).isEmpty();
      assertThat(String.join("", bench.module(Emulator::screen).rows())).containsOnlyOnce("!");
    }
  }
}
