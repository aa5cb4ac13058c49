package orrery.suites.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import orrery.fixtures.protocol.Bytes;

class EmulatedModuleTest {
  @RegisterExtension static final EmulatedModule GLK = EmulatedModule.inProcess("GLK12232-25-SM");

  private static void send(String hex) throws IOException {
    GLK.output().write(Bytes.hex(hex).toArray());
  }

  private static String read(String path) throws IOException {
    Path root = Files.isDirectory(Path.of("docs")) ? Path.of("") : Path.of("../..");
    return Files.readString(root.resolve(path));
  }

  @RepeatedTest(2)
  void eachTestGetsAUnitFromTheFactory() throws IOException {
    assertThat(GLK.gpo(2)).isFalse();
    send("FE 56 02");
    assertThat(GLK.gpo(2)).isTrue();
  }

  @Test
  void aWrongScreenFailsWithBothPictures() throws IOException {
    send("FE 58 48 69 FE 70 64 14");
    GLK.assertRow(1, "Hi");
    GLK.assertDots(99, 20, ".#.", "...");
    assertThatThrownBy(() -> GLK.assertRow(1, "H"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("Row 1", "|H  ", "|Hi ");
    assertThatThrownBy(() -> GLK.assertScreen("Hi")).isInstanceOf(AssertionError.class);
    assertThatThrownBy(() -> GLK.assertDots(99, 20, "##.")).isInstanceOf(AssertionError.class);
  }

  @Test
  void repliesAndKeysArriveAndSilenceDoesNotHang() throws IOException {
    send("FE 37");
    GLK.tap('K');
    assertThat(GLK.input().readNBytes(2)).containsExactly(0x24, 'K');
    assertThatThrownBy(() -> GLK.input().read()).isInstanceOf(InterruptedIOException.class);
  }

  @Test
  void aLongTimerCostsNothing() throws IOException {
    send("FE 42 5A");
    GLK.elapse(Duration.ofMinutes(89));
    assertThat(GLK.backlight()).isTrue();
    GLK.elapse(Duration.ofMinutes(2));
    assertThat(GLK.backlight()).isFalse();
  }

  @Test
  void misuseIsExplained() {
    assertThatThrownBy(() -> EmulatedModule.inProcess("lcd2014")).hasMessageContaining("lcd2041");
    assertThatThrownBy(() -> EmulatedModule.inProcess("lcd2041").rows())
        .hasMessageContaining("@RegisterExtension");
    assertThatThrownBy(() -> GLK.assertRow(5, "")).hasMessageContaining("no row 5");
    assertThatThrownBy(() -> GLK.assertDots(121, 0, "..")).hasMessageContaining("no room");
    assertThatThrownBy(() -> GLK.assertDots(0, 0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(GLK::port).hasMessageContaining("onPseudoTerminal");
  }

  @Test
  void theDocShowsTheExampleThatRunsAndNamesTheWholeApi() throws IOException {
    String doc = read("docs/library.md");
    assertThat(doc)
        .contains(
            "```java\n" + read("suites/core/src/test/java/example/GreetingTest.java") + "```");
    for (Method method : EmulatedModule.class.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers()) && !method.getName().endsWith("Each")) {
        assertThat(doc).contains(method.getName() + "(");
        assertThat(method.toGenericString().replace(EmulatedModule.class.getName(), ""))
            .doesNotContain("orrery");
      }
    }
  }

  @Nested
  @EnabledOnOs(OS.LINUX)
  class OnAPort {
    @RegisterExtension final EmulatedModule lcd = EmulatedModule.onPseudoTerminal("lcd2041");

    @Test
    void assertionsWaitForTheWire() throws IOException {
      Files.write(lcd.port(), Bytes.hex("FE 58").plus(Bytes.text("x").repeat(45)).toArray());
      lcd.assertScreen("x".repeat(20), "x".repeat(20), "xxxxx");
      assertThatThrownBy(lcd::output).hasMessageContaining("port()");
    }
  }
}
