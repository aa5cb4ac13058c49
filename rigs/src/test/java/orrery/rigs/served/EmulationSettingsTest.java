package orrery.rigs.served;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.emulator.EepromContents;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;

class EmulationSettingsTest {
  private final Profile lcd = Profiles.load("lcd2041");
  @TempDir Path folder;

  private Path sample() throws IOException {
    try (var sample = EmulationSettingsTest.class.getResourceAsStream("/formats/state-1.yaml")) {
      return Files.write(folder.resolve("state.yaml"), sample.readAllBytes());
    }
  }

  private static Emulator build(
      Profile profile, EepromContents memory, boolean rs232, String... jumpers) {
    Optional<Path> none = Optional.empty();
    return new EmulationSettings(
            profile, List.of(), List.of(jumpers), rs232, Path.of("lcd"), none, none, none, false)
        .build(Emulator.builder(profile).memory(memory));
  }

  @Test
  void aStateOfFormatOneOpensAndIsSavedAsItWas() throws IOException {
    Path file = sample();
    String before = Files.readString(file);
    StateFile state = new StateFile(file, lcd);
    assertThat(build(lcd, state.memory(), false).baud()).isEqualTo(9600);
    assertThat(build(lcd, state.memory(), false, "Override").baud()).isEqualTo(19200);
    state.save();
    assertThat(file).hasContent(before);
  }

  @Test
  void theStateOfAnotherModelOrANewerReleaseIsRefused() throws IOException {
    Path file = sample();
    assertThatThrownBy(() -> new StateFile(file, Profiles.load("lcd4041")))
        .hasMessageContaining("state.yaml:3");
    Files.writeString(file, Files.readString(file).replace("format: 1", "format: 2"));
    assertThatThrownBy(() -> new StateFile(file, lcd))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("format");
  }

  @Test
  void jumpersAndLevelsWireAnOlderModel() {
    Profile vfd = Profiles.load("vfd2041");
    assertThat(build(vfd, EepromContents.FACTORY, false).baud()).isEqualTo(19200);
    assertThat(build(vfd, EepromContents.FACTORY, false, "J2", "j0").baud()).isEqualTo(9600);
    assertThat(build(vfd, EepromContents.FACTORY, false, "none").baud()).isEqualTo(1200);
    assertThat(build(vfd, EepromContents.FACTORY, true).canReply()).isFalse();
  }
}
