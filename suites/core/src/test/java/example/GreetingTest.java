package example;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import orrery.suites.junit.EmulatedModule;

class GreetingTest {
  @RegisterExtension final EmulatedModule lcd = EmulatedModule.inProcess("lcd2041");

  @Test
  void greetsOnTheSecondRow() throws IOException {
    OutputStream display = lcd.output();
    display.write(new byte[] {(byte) 0xFE, 0x58}); // clear
    display.write(new byte[] {(byte) 0xFE, 0x47, 3, 2}); // go to column 3 of row 2
    display.write("Hello".getBytes(US_ASCII));

    lcd.assertScreen("", "  Hello");
  }
}
