package orrery.rigs.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsoleWriterTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,        I²C §4.1 625 µs 20 × 4 ┌─┐ █▀▄ Zoë 表",
    "US-ASCII,     I2C section 4.1 625 us 20 x 4 +-+ #\"_ Zoe ?",
    "IBM437,       I²C section 4.1 625 µs 20 x 4 ┌─┐ █▀▄ Zoë ?",
    "windows-1252, I²C §4.1 625 µs 20 × 4 +-+ #\"_ Zoë ?",
    "Shift_JIS,    I2C §4.1 625 us 20 × 4 ┌─┐ #\"_ Zoe 表"
  })
  void writesWhatTheConsoleHasAndPlainSignsForTheRest(Charset charset, String shown) {
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    try (PrintWriter out = ConsoleWriter.of(console, charset)) {
      out.print("I²C §4.1 625 µs 20 × 4 ┌─┐ █▀▄ Zoë 表");
    }
    assertThat(console.toString(charset)).isEqualTo(shown);
  }
}
