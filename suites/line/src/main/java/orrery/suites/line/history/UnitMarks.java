package orrery.suites.line.history;

import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;

/**
 * What can tell a unit from another of its model: its serial number or its customer data, in hex.
 * Each is empty if the unit has none, or is blank.
 *
 * @param before as it arrived
 * @param after as it left, which differs only if it was provisioned
 */
public record UnitMarks(String before, String after) {
  public static final UnitMarks NONE = new UnitMarks("", "");

  /** Of a unit that arrived with this mark, and was provisioned as the record shows. */
  public static UnitMarks of(String before, RunRecord record) {
    return new UnitMarks(
        before,
        TestScope.written(record, TestScope.SERIAL_NUMBER)
            .or(() -> TestScope.written(record, TestScope.CUSTOMER_DATA))
            .map(UnitMarks::of)
            .orElse(before));
  }

  /** The mark that a unit answered with. */
  public static String of(Unit unit) {
    return of(Bytes.hex(unit.serialNumber()));
  }

  /** A reply as a mark. */
  public static String of(Bytes reply) {
    return isBlank(reply) ? "" : reply.toString();
  }

  /**
   * Whether a unit that was never written to may answer so. Blank customer data with one stuck bit
   * is still blank, but a serial number that differs by one bit is another number.
   */
  public static boolean isBlank(Bytes reply) {
    if (reply.size() <= 2) {
      return IntStream.of(0x00, 0xFF).anyMatch(fill -> bitsOff(reply, fill) == 0);
    }
    return IntStream.of(0x00, 0xFF, 0x20).anyMatch(fill -> bitsOff(reply, fill) <= 1);
  }

  private static int bitsOff(Bytes reply, int fill) {
    return reply.stream().map(b -> Integer.bitCount(b ^ fill)).sum();
  }

  /** A serial number is set once, so no two units should share it. Customer data may be shared. */
  static boolean isSerialNumber(String mark) {
    return Bytes.hex(mark).size() == 2;
  }

  /** Such as {@code serial number 42} or {@code customer data "L7/SN-1"}. */
  public static String words(String mark) {
    Bytes bytes = Bytes.hex(mark);
    if (isSerialNumber(mark)) {
      return "serial number " + (bytes.get(0) << 8 | bytes.get(1));
    }
    String text = new String(bytes.toArray(), StandardCharsets.ISO_8859_1).stripTrailing();
    return "customer data " + (text.matches("[ -~]*") ? '"' + text + '"' : mark);
  }
}
