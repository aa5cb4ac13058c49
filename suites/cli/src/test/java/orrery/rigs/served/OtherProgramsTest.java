package orrery.rigs.served;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.rigs.served.ServedEmulator.soon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.OutsidePrograms;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.pty.PtyModule;

/** Drivers that were written against real modules, by people who never saw this emulator. */
@Timeout(180)
class OtherProgramsTest {
  // Otherwise LCDd sends FE 99 FF with each frame, and a model without that command prints the FF.
  private static final String NO_BRIGHTNESS = "\nhasAdjustableBacklight=no";

  @TempDir Path folder;

  @BeforeAll
  static void needsLinux() {
    OutsidePrograms.linux();
  }

  /** These programs redraw eight times a second, so a screen counts only if it outlasts that. */
  private static ConditionFactory steadily() {
    return soon().during(Duration.ofMillis(500));
  }

  private static void awaitRows(ServedEmulator served, String... rows) {
    steadily()
        .untilAsserted(
            () -> assertThat(served.screen()).map(String::stripTrailing).containsExactly(rows));
  }

  private static void awaitRows(PtyModule module, String... rows) {
    steadily()
        .untilAsserted(
            () ->
                assertThat(module.ask(Emulator::screen).rows())
                    .map(String::stripTrailing)
                    .containsExactly(rows));
  }

  @ParameterizedTest
  @CsvSource({
    "lcd2041, lkd, 20x4",
    "lcd2041-legacy, lcd, 20x4",
    "vfd2041, vfd, 20x4",
    "lcd4041, lcd, 40x4"
  })
  void aClientOfLcddAppearsOnTheRightRow(String model, String type, String size)
      throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(Profiles.load(model)));
        Lcdd lcdd =
            new Lcdd(
                folder,
                "MtxOrb",
                module.path(),
                "Type=" + type + "\nSize=" + size + NO_BRIGHTNESS)) {
      lcdd.show(4, 3, "Hello, Orrery");
      awaitRows(module, "", "", "   Hello, Orrery", "");
    }
  }

  @Test
  void lcddWithoutGpoNumbersLeavesTheStrayKThatOwnersSee() throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(Profiles.load("lcd2041")));
        Lcdd lcdd = new Lcdd(folder, "MtxOrb", module.path(), "Type=lcd\nSize=20x4")) {
      lcdd.show(4, 3, "Hello");
      steadily()
          .untilAsserted(
              () ->
                  assertThat(module.ask(Emulator::screen).rows())
                      .anyMatch(row -> row.contains("K"))
                      .anyMatch(row -> row.contains("Hello")));
    }
  }

  @Test
  void lcddDrawsOnTheGraphicModuleAndItsClientGetsAKeyTypedIntoEmulate() throws IOException {
    try (ServedEmulator served = ServedEmulator.start(folder, "glk12232");
        Lcdd lcdd = new Lcdd(folder, "glk", served.link(), "")) {
      lcdd.order("client_add_key -exclusively Up");
      lcdd.show(4, 3, "Hello, Orrery");
      awaitRows(served, "", "", "   Hello, Orrery", "");
      // LCDd redraws only the cells that change, which leaves pieces unless letters step 6 dots.
      lcdd.order("widget_set s w 4 3 \"Hi, Orbit\"");
      awaitRows(served, "", "", "   Hi, Orbit", "");
      served.type("key U");
      assertThat(lcdd.hear("key")).isEqualTo("key Up");
    }
  }

  @ParameterizedTest
  @CsvSource({"lcd2041-legacy, LCD2041", "lcd4041, LCD4041", "vfd2041, VFD2041"})
  void lcd4linuxShowsItsWidget(String model, String name) throws IOException {
    try (PtyModule module = PtyModule.serve(Emulator.of(Profiles.load(model)))) {
      withLcd4linux(name, module.path(), () -> awaitRows(module, "", "  Hello, Orrery", "", ""));
    }
  }

  @Test
  void lcd4linuxTakesTheNewerLcd2041ForTheOlderAndIsWarned() throws IOException {
    Profile profile = Profiles.load("lcd2041");
    List<String> warnings = new CopyOnWriteArrayList<>();
    HostMistakes mistakes = new HostMistakes(profile, warnings::add);
    try (PtyModule module =
        PtyModule.serve(Emulator.builder(profile).listener(mistakes::see).build())) {
      withLcd4linux(
          "LCD2041", module.path(), () -> awaitRows(module, "G③②Hello, Orrery", "", "", ""));
    }
    assertThat(warnings).anyMatch(warning -> warning.startsWith("gpo-off took the FE"));
  }

  private void withLcd4linux(String name, Path port, Runnable check) throws IOException {
    String program = OutsidePrograms.program("lcd4linux").toString();
    String configuration =
        """
          Display Unit {
            Driver 'MatrixOrbital'
            Model '%s'
            Port '%s'
            Speed 19200
          }
          Widget Greeting {
            class 'Text'
            expression 'Hello, Orrery'
            width 13
            update 100
          }
          Layout Only {
            Row2 {
              Col3 'Greeting'
            }
          }
          Display 'Unit'
          Layout 'Only'
          """
            .formatted(name, port);
    Path file = Files.writeString(folder.resolve("lcd4linux.conf"), configuration);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Process driver =
        new ProcessBuilder(program, "-F", "-q", "-f", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      check.run();
    } finally {
      // Asked nicely, so that it removes its lock on the port.
      driver.destroy();
      driver.onExit().join();
    }
  }
}
