package orrery.rigs.served;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.rigs.served.ServedEmulator.soon;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.serial.SerialRig;
import orrery.suites.cli.Cli;

@Timeout(180)
class EmulateTest {
  private static final Bytes DATA = Bytes.text("sixteen bytes ok");
  @TempDir Path folder;

  private static Bytes ask(ServedEmulator served, int baud, Bytes query, int count) {
    try (Rig rig = SerialRig.open(served.link().toString(), baud)) {
      SerialLink link = (SerialLink) rig.link();
      link.write(query);
      return Bytes.of(
          link.read(count, System.nanoTime() + 30_000_000_000L).stream()
              .mapToInt(SerialLink.Arrival::value)
              .toArray());
    }
  }

  @Test
  void itServesWithItsInputClosedAndTidiesUpWhenTerminated() throws Exception {
    List<String> words = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" <&-", "sh"));
    words.addAll(ServedEmulator.command(folder, "lcd2041", "--fault", "wrong-type").command());
    try (ServedEmulator served = ServedEmulator.start(folder, new ProcessBuilder(words))) {
      Bytes sent =
          Bytes.hex("FE 58 FE 47 02 03")
              .plus(Bytes.text("Hi"))
              .plus(Bytes.hex("FE 57 FE 4B FE 37"));
      assertThat(ask(served, 19200, sent, 1).stream()).singleElement().isNotEqualTo(0x05);
      String blank = " ".repeat(20);
      soon()
          .untilAsserted(
              () ->
                  assertThat(served.screen())
                      .containsExactly(blank, blank, " HiK" + " ".repeat(16), blank));

      Cli second = Cli.run("emulate", "--model", "lcd2041", "--link", served.link());
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("in use", "process id " + served.process().pid());

      served.process().destroy();
      served.process().waitFor();
      assertThat(Files.exists(served.link(), LinkOption.NOFOLLOW_LINKS)).isFalse();
      assertThat(served.log())
          .contains("set-cursor 2 3", "\"Hi\"", "warning: gpo-on took the FE", "│ HiK")
          .doesNotContain("\u001B", "is not something to do");
    }
  }

  @Test
  void memorySurvivesAKillAndTheOverrideJumperSetsAStoredSpeedAside() throws Exception {
    Path state = folder.resolve("unit.yaml");
    try (ServedEmulator first = ServedEmulator.start(folder, "lcd2041", "--state", state)) {
      assertThat(ask(first, 19200, Bytes.hex("FE 34").plus(DATA).plus(Bytes.hex("FE 35")), 16))
          .isEqualTo(DATA);
      first.write(Bytes.hex("FE 39 67"));
      soon().until(() -> first.log().contains("9600 baud"));
    }
    try (ServedEmulator second = ServedEmulator.start(folder, "lcd2041", "--state", state)) {
      assertThat(ask(second, 9600, Bytes.hex("FE 35"), 16)).isEqualTo(DATA);
      second.type("jumper overide in\nJumper override IN\npower-cycle");
      soon().until(() -> second.log().contains("19200 baud"));
      second.type("quit");
      assertThat(second.process().waitFor()).isZero();
      assertThat(second.log()).contains("\"overide\" is not a jumper");
    }
  }

  @Test
  void onATerminalTheScreenIsDrawnInPlaceAndTheBackgroundDoesNotStopIt() throws Exception {
    String tmux = OutsidePrograms.program("tmux").toString();
    Path launcher = folder.resolve("emulate.sh");
    Files.writeString(
        launcher,
        ServedEmulator.command(folder, "glk12232").command().stream()
            .collect(Collectors.joining("' '", "exec '", "'")));
    Function<List<String>, String> terminal =
        words -> {
          List<String> all =
              new ArrayList<>(
                  List.of(tmux, "-u", "-f", "/dev/null", "-S", folder.resolve("tmux").toString()));
          all.addAll(words);
          try {
            return new String(
                new ProcessBuilder(all).start().getInputStream().readAllBytes(),
                StandardCharsets.UTF_8);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Consumer<String> shows =
        text ->
            soon()
                .untilAsserted(
                    () -> assertThat(terminal.apply(List.of("capture-pane", "-p"))).contains(text));
    Path link = folder.resolve("lcd");
    try {
      terminal.apply(List.of("new", "-d", "-x", "130", "-y", "40", "bash --norc"));
      terminal.apply(List.of("send", "sh " + launcher, "Enter"));
      shows.accept("Type: key P");
      Files.write(link, Bytes.hex("FE 58 FE 78 FF 00 00 03 02").toArray());
      shows.accept("│████ ");
      shows.accept("│▀▀▀▀ ");
      terminal.apply(List.of("send", "C-z"));
      shows.accept("Stopped");
      terminal.apply(List.of("send", "bg", "Enter"));
      Files.write(link, Bytes.text("behind").toArray());
      shows.accept("\"behind\"");
    } finally {
      terminal.apply(List.of("kill-server"));
      soon().until(() -> !Files.exists(link, LinkOption.NOFOLLOW_LINKS));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --link @mine                          | is not a symbolic link
          --link @nowhere/lcd                   | no such folder
          --link @lcd --record @mine            | is not a recording
          --link @lcd --state @mine             | mine:1
          --link @lcd --screen-file @           | is not a plain file
          --link @lcd --screen-file @nowhere/a  | folder is missing
          --link @lcd --state @a --record @a    | named twice
          --link @lcd --fault wrong-typ         | wrong-type
          --link @lcd --jumpers J1              | is not a jumper of the LCD2041
          """)
  void badInputIsRefusedAndNothingIsTouched(String flags, String cause) throws IOException {
    Path mine = Files.writeString(folder.resolve("mine"), "my notes");
    Stream<String> words = Stream.of(("emulate --model lcd2041 " + flags).split(" "));
    Cli result = Cli.run(words.map(word -> word.replace("@", folder + "/")).toArray());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cause).doesNotContain("\tat ");
    assertThat(folder.toFile().list()).containsExactly("mine");
    assertThat(mine).hasContent("my notes");
  }
}
