package orrery.rigs.i2c;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.protocol.I2cAddress;

/** A kernel bus and perhaps an address on it, as users write them: {@code 1:0x28}. */
public record BusAddress(int bus, Optional<I2cAddress> address) {
  private static final Pattern FORM =
      Pattern.compile("(?i)(?:(?:/dev/)?i2c-)?(\\d{1,4})(?: *: *(\\S+))?");

  /** Reads a bus and an address in Linux's seven bits, or throws {@link BadInput}. */
  public static BusAddress parse(String text) {
    Matcher found = FORM.matcher(text.strip());
    if (!found.matches()) {
      throw new BadInput("\"" + text + "\" is not an I²C bus and address. Write them like 1:0x28.");
    }
    return new BusAddress(
        Integer.parseInt(found.group(1)),
        Optional.ofNullable(found.group(2)).map(BusAddress::sevenBit));
  }

  private static I2cAddress sevenBit(String text) {
    int value =
        Quantities.tryInteger(text)
            .orElseThrow(
                () -> new BadInput("\"" + text + "\" is not an I²C address. Write it like 0x28."));
    if (value > 0x7F && value <= 0xFF) {
      throw new BadInput(
          "I²C address %s does not fit Linux's seven bits. The manuals' 0x%02X is 0x%02X on Linux."
              .formatted(text, value & ~1, value >> 1));
    }
    if (value == 0 || value > 0xFF) {
      throw new BadInput("No module answers at I²C address " + text + ". Write 0x01 to 0x7F.");
    }
    return new I2cAddress(value);
  }
}
