package orrery.rigs.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Gaps;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.person.Person;
import orrery.rigs.person.TerminalOperator;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.I2cLink;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.shim.VirtualBench;
import orrery.rigs.shim.WiredBench;

/** Rig files opened on an emulated bench, on virtual time. */
class OpenRigTest {
  private static final Profile GLK = Profiles.load("glk12232");
  // Claims are machine-wide, so two test runs must not share a chip.
  private static final String LINK =
      "link: {i2c: {sda: 2, scl: 3}}\ngpio-chip: " + ProcessHandle.current().pid() % 999 + "\n";
  private final VirtualBench bench = new VirtualBench(Emulator.of(GLK));
  private final StringWriter prompts = new StringWriter();
  @TempDir private Path folder;

  private Rig open(Profile profile, String yaml, String typed) throws IOException {
    Operator operator =
        new TerminalOperator(
            new ByteArrayInputStream(typed.getBytes(StandardCharsets.UTF_8)),
            new PrintWriter(prompts));
    return RigFile.read(Files.writeString(folder.resolve("bench.yaml"), yaml))
        .open(Optional.of(profile), new RigResources(bench, bench, new Person(operator)));
  }

  @Test
  void opensWithoutGlitchAndClosesAtRestWithPowerLast() throws IOException {
    try (Rig rig = open(GLK, LINK + WiredBench.wiring(GLK), "")) {
      assertThat(bench.wired().moves()).isEmpty();
      rig.controls().power().orElseThrow().set(false);
      rig.controls().override().orElseThrow().set(true);
      rig.controls().keys().get('P').set(true);
    }

    assertThat(bench.wired().moves())
        .containsExactly(
            "power off", "override on", "key P on", "key P off", "override off", "power on");
    assertThat(bench.held()).isEmpty();
  }

  @Test
  void sensesHaveTheirPolarity() throws IOException {
    String senses =
        "senses: {gpo: {1: {gpio: 5, active: low}, 2: {gpio: 6}}, backlight: {gpio: 13}}";
    try (Rig rig = open(GLK, LINK + senses, "")) {
      ((I2cLink) rig.link())
          .write(GLK.address(), Bytes.hex("FE 56 01 FE 56 02 FE 46"), Gaps.MANUAL);
      bench.sleep(Duration.ofSeconds(1));
      GpoSense gpo = rig.senses().gpo().orElseThrow();

      assertThat(gpo.isOn(1)).hasValue(true);
      assertThat(gpo.isOn(2)).as("on, but read with the wrong polarity").hasValue(false);
      assertThat(gpo.isOn(3)).isEmpty();
      assertThat(rig.senses().backlight().orElseThrow().isOn()).hasValue(false);
    }
  }

  @Test
  void commandsSwitchAndSense() throws IOException {
    OutsidePrograms.program("sh");
    String yaml =
        """
        senses:
          backlight: {command: [cat, level], active: low}
        controls:
          power: {on: [sh, -c, echo power on >> log], off: [sh, -c, echo power off >> log], settle: 3s}
          override: {on: [sh, -c, echo 1 >> log], off: [sh, -c, echo 0 >> log], active: low}
        """;
    try (Rig rig = open(GLK, LINK + yaml, "")) {
      rig.controls().power().orElseThrow().set(false);
      assertThat(bench.nanos()).isEqualTo(3_000_000_000L);
      BacklightSense light = rig.senses().backlight().orElseThrow();
      Files.writeString(folder.resolve("level"), "0\n");
      assertThat(light.isOn()).hasValue(true);
      Files.writeString(folder.resolve("level"), "");
      assertThatThrownBy(light::isOn).isInstanceOf(RigFailure.class).hasMessageContaining("1 or 0");
    }

    assertThat(Files.readAllLines(folder.resolve("log")))
        .containsExactly("1", "power on", "power off", "power on");
  }

  @Test
  void filesAndCommandsGiveTheScreenAndThePins() throws IOException {
    OutsidePrograms.program("cat");
    Files.writeString(folder.resolve("the screen"), "Hi\n\n\n\n");
    Files.writeString(folder.resolve("gpo"), "ON\r\n");
    String pins = ", gpo: {1: {file: gpo}}, backlight: {file: light, timeout: 1s}}";
    for (String screen : List.of("{file: the screen}", "{command: [cat, the screen]}")) {
      try (Rig rig = open(GLK, LINK + "senses: {screen: " + screen + pins, "")) {
        assertThat(rig.senses().screen().orElseThrow().read(GLK.glass()).orElseThrow().rows())
            .startsWith("Hi" + " ".repeat(18));
        assertThat(rig.senses().gpo().orElseThrow().isOn(1)).hasValue(true);
        assertThatThrownBy(rig.senses().backlight().orElseThrow()::isOn)
            .isInstanceOf(RigFailure.class)
            .hasMessageContaining("it does not exist");
      }
    }
  }

  @Test
  void personIsAskedOnlyForChanges() throws IOException {
    String yaml =
        "senses: {gpo: person, backlight: person, screen: person}\ncontrols: {power: person, keys: person}";
    try (Rig rig = open(GLK, LINK + yaml, "\nn\nu\n\n")) {
      rig.controls().power().orElseThrow().set(true);
      assertThat(prompts.toString()).isEmpty();
      rig.controls().keys().get('Y').set(true);
      assertThat(rig.senses().gpo().orElseThrow().ask(2)).hasValue(false);
      assertThat(rig.senses().backlight().orElseThrow().ask()).isEmpty();
      assertThat(rig.senses().screen().orElseThrow().read(GLK.glass())).isEmpty();
    }

    assertThat(prompts.toString())
        .containsSubsequence("Press key Y", "Is GPO 2 on?", "backlight on?", "Let go of key Y");
  }

  @Test
  void failedOpeningLetsGoOfEverything() throws IOException {
    String broken = "controls: {override: {gpio: 27}, power: {on: [./none], off: [./none]}}";

    assertThatThrownBy(() -> open(GLK, LINK + broken, "")).isInstanceOf(RigFailure.class);
    assertThat(bench.held()).isEmpty();
    open(GLK, LINK, "").close();
  }

  @Test
  void benchForSeveralModelsOffersWhatEachHas() throws IOException {
    try (Rig rig = open(Profiles.load("vfd2041"), LINK + WiredBench.wiring(GLK), "")) {
      assertThat(rig.wiring().address()).hasValue(new I2cAddress(0x2E));
      assertThat(rig.controls().power()).isPresent();
      assertThat(rig.controls().override()).isEmpty();
      assertThat(rig.controls().keys()).isEmpty();
    }
  }

  // Rows of the table in LCD2041 User Manual 3.0, §2.2.4.
  @ParameterizedTest
  @CsvSource({
    "none, ttl, 1200, 0x50",
    "J1 J0, rs232, 2400, 0x56",
    "J2 J1, ttl, 19200, 0x5C",
    "J3 J2 J0, rs232, 9600, 0x6A"
  })
  void jumpersAndLevelsDescribeSerialUnit(String jumpers, String levels, int baud, int address)
      throws IOException {
    OutsidePrograms.linux();
    Profile legacy = Profiles.load("lcd2041-legacy");
    try (PtyModule module = PtyModule.serve(Emulator.of(legacy));
        Rig rig =
            open(
                legacy,
                "link: {serial: %s}\nunit: {jumpers: %s, levels: %s, lock: 8, factory-state: yes}"
                    .formatted(module.path(), jumpers, levels),
                "")) {
      assertThat(((SerialLink) rig.link()).baud()).isEqualTo(baud);
      assertThat(rig.wiring().address()).hasValue(I2cAddress.ofEightBit(address));
      assertThat(rig.wiring().replies()).isEqualTo(levels.equals("ttl"));
      assertThat(rig.wiring().lock()).hasValue(8);
      assertThat(rig.wiring().factoryState()).isTrue();
      assertThat(rig.wiring().flags()).containsExactly("--rig", folder + "/bench.yaml");
    }
  }
}
