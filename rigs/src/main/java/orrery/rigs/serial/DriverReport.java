package orrery.rigs.serial;

import java.util.Set;
import orrery.fixtures.protocol.Uart;
import orrery.rigs.rig.SpeedSupport;

/**
 * What a Linux serial driver says after a speed was set, and how far to believe it.
 *
 * @param driver its name, {@link #PSEUDO_TERMINAL}, or empty if it is not known
 * @param baud the speed that it reports
 * @param uartType Linux's number for the kind of UART, or 0
 * @param baseRate the rate that it divides to make each speed, or 0
 */
record DriverReport(String driver, int baud, int uartType, int baseRate) {
  static final String PSEUDO_TERMINAL = "pty";

  // These report the speed in force. Others, such as ch341, repeat the one that was asked for.
  private static final Set<String> CANDID = Set.of(PSEUDO_TERMINAL, "ftdi_sio", "cp210x", "pl2303");

  // This one only passes the number to the adapter's firmware, and may give it as the base rate.
  private static final String USB_MODEM = "cdc_acm";

  // The kinds up to here are the 8250 and its heirs, which divide by whole numbers.
  private static final int LAST_WHOLE_DIVIDER = 13;

  // The unit's own clock needs the rest of the 3% by which two UARTs may differ.
  private static final double CLOSE = 0.01;

  /** Whether a port that says this runs at the speed that was asked for. */
  SpeedSupport support(int asked) {
    String rounded = "the driver runs %s baud as %s".formatted(asked, baud);
    if (!Uart.agree(asked, baud)) {
      return SpeedSupport.lacking(rounded);
    }
    if (SpeedSupport.isClassic(asked)) {
      return SpeedSupport.SHOWN;
    }
    if (!isClose(asked, baud)) {
      return SpeedSupport.unproven(rounded);
    }
    if (baseRate > 0 && !driver.equals(USB_MODEM)) {
      return byDivisor(asked);
    }
    return CANDID.contains(driver)
        ? SpeedSupport.SHOWN
        : SpeedSupport.unproven(
            "the %sdriver does not say whether the port really runs at %s baud"
                .formatted(driver.isEmpty() ? "" : driver + " ", asked));
  }

  private SpeedSupport byDivisor(int asked) {
    int actual = baseRate / Math.max(1, Math.round((float) baseRate / asked));
    if (isClose(asked, actual)) {
      return SpeedSupport.SHOWN;
    }
    String reason =
        "the UART's base rate of %s, divided by a whole number, gives %s baud and not %s"
            .formatted(baseRate, actual, asked);
    return uartType > LAST_WHOLE_DIVIDER || Uart.agree(asked, actual)
        ? SpeedSupport.unproven(reason)
        : SpeedSupport.lacking(reason);
  }

  private static boolean isClose(int asked, int actual) {
    return Math.abs(asked - actual) <= CLOSE * asked;
  }
}
