package orrery.rigs.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.UserText;

class RigFileTest {
  @TempDir private Path folder;

  private RigFile read(String yaml) throws IOException {
    return RigFile.read(Files.writeString(folder.resolve("bench.yaml"), yaml));
  }

  static List<String> examples() {
    return PackedFiles.list("examples").stream().filter(name -> name.endsWith(".yaml")).toList();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void readsEachExample(String name) throws IOException {
    assertThat(read(PackedFiles.read(name).orElseThrow().text()).model()).isPresent();
  }

  @Test
  void readsEachWholeFileInTheManual() throws IOException {
    List<String> files =
        Pattern.compile("(?s)```yaml\n(format: .*?)```")
            .matcher(UserText.read(Path.of("../docs/rigs.md")).text())
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(files).isNotEmpty();
    for (String file : files) {
      assertThat(read(file).model()).isPresent();
    }
  }

  @Test
  void reportsEveryProblemWithItsLine() {
    String yaml =
        """
        link:
          i2c: {sda: 2, scl: 3}
          baud: 9600
        unit:
          model: lcd2041
          jumpers: [J1, J7]
          address: 0x51
        senses:
          gpo:
            1: {gpio: 2}
            4: {gpio: 6, active: lo}
          backlight: camera
          screen: persn
        controls:
          power: {on: relay 1 on}
          overide: person
          keys: person
        """;

    assertThatThrownBy(() -> read(yaml))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "bench.yaml:3: \"baud\" does not go with \"i2c\".",
            "bench.yaml:6: \"J7\" is not a jumper.",
            "bench.yaml:6: the LCD2041 has no jumpers J0 to J3.",
            "bench.yaml:7: I²C address 0x51 is odd, so it is a read address. The manuals' 0x50 is 0x28 on Linux.",
            "bench.yaml:10: line gpiochip0:2 is also used at ",
            "bench.yaml:11: the LCD2041 has no GPO 4.",
            "bench.yaml:11: \"lo\" is not a value of \"active\". Did you mean \"low\"?",
            "bench.yaml:12: there is no camera.",
            "bench.yaml:13: \"persn\" is not a screen sense. Did you mean \"person\"?",
            "bench.yaml:15: no shell splits a command into words. Write it as a list: [relay, 1, on].",
            "bench.yaml:15: \"off\" is missing.",
            "bench.yaml:16: \"overide\" is not a key of \"controls\". Did you mean \"override\"?",
            "bench.yaml:17: the LCD2041 has no keypad.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unit: {model: lcd2041}                                        | "link" is missing
          {format: 2, link: {serial: a}}                                | needs a later release
          link: {serial: a, i2c: 1}                                     | exactly one of
          link: {baud: 9600}                                            | exactly one of
          {link: {i2c: 1:0x28}, unit: {address: 0x5C}}                  | the unit's is 0x2E
          {link: {serial: a, baud: 9600}, unit: {jumpers: J1, model: vfd2041}} | another speed, 2400
          {link: {i2c: 1}, unit: {jumpers: J0, address: 0x50}}          | another address, 0x29
          {link: {i2c: 1}, senses: {gpo: {1: person, 2: {gpio: 4}}}}    | cannot share
          {link: {i2c: 1}, senses: {gpo: {0: person}}}                  | not a GPO's number
          {link: {i2c: 1}, senses: {backlight: 13}}                     | {gpio: LINE}
          {link: {i2c: 1}, gpio-chip: gpiochipX}                        | not a GPIO chip
          {link: {serial: "rfc2217://bench"}}                           | needs a host and a TCP port
          {link: {i2c: 1}, controls: {power: {gpio: pin 11}}}           | not a GPIO line
          {link: {i2c: 1}, controls: {power: {gpio: 4, on: [a]}}}       | does not go with
          {link: {i2c: 1}, controls: {power: {on: [], off: [a]}}}       | names no program
          {link: {i2c: 1}, controls: {power: }}                         | has no value
          {link: {i2c: 1}, unit: {model: glk12232}, controls: {keys: {Z: person}}} | not a key
          """)
  void refuses(String yaml, String cause) {
    assertThatThrownBy(() -> read(yaml)).isInstanceOf(BadInput.class).hasMessageContaining(cause);
  }

  @Test
  void readsFileAsWindowsAndPeopleWriteIt() throws IOException {
    String yaml =
        "\uFEFFLink:\r\n\tSerial: “COM3”\r\n\tBaud: 19.2k\r\nUNIT:\r\n\tModel:\u00A0VFD2041\r\n"
            + "\tLevels: RS-232\r\n\tJumpers: j1, J2\r\n\tAddress: 5Ch\r\n"
            + "Controls:\r\n\tPower: {GPIO: GPIO17, Active: Low, Settle: 500 µs}\r\n";
    RigFile file =
        RigFile.read(Files.writeString(folder.resolve("a.yaml"), yaml, StandardCharsets.UTF_16LE));

    assertThat(file.model().orElseThrow().id()).isEqualTo("vfd2041");
    assertThat(file.baud()).hasValue(19_200);
  }

  @Test
  void findsProfileBesideTheRigFile() throws IOException {
    Files.writeString(folder.resolve("mine.yaml"), "extends: lcd2041\nbuffer: 96\n");

    assertThat(read("link: {serial: a}\nunit: {model: mine.yaml}").model().orElseThrow().buffer())
        .isEqualTo(96);
  }
}
