package orrery.suites.keeping;

import java.util.stream.Collectors;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;

/**
 * A journal entry: a unit as it was, and the restorable commands that may since have reached it.
 *
 * @param label the unit's id on a line, or empty
 * @param baud its speed, or 0 on I²C
 * @param serialReplies whether its replies went to the serial line
 * @param sent each restorable command that the case could send
 */
record Entry(
    String place,
    String model,
    String label,
    Identity identity,
    int baud,
    I2cAddress address,
    boolean serialReplies,
    int lock,
    Bytes sent) {
  private static final int FORMAT = 1;

  static Entry parse(UserText text) {
    YamlField root = YamlField.parse(text).format(FORMAT);
    Entry entry =
        new Entry(
            root.get("place").text(),
            root.get("model").text(),
            root.get("label").text(""),
            new Identity(hex(root, "type"), hex(root, "version"), hex(root, "mark")),
            root.get("baud").integer(0, Integer.MAX_VALUE),
            I2cAddress.ofEightBit(root.get("address").integer(0, 0xFF)),
            root.get("serial-replies").required().flag(true),
            root.get("lock").integer(0, 0xFF),
            hex(root, "may-have-sent"));
    root.finish();
    return entry;
  }

  String toYaml() {
    return String.join(
        "\n",
        "# A unit as it was before Orrery changed it. \"orrery recover\" puts it back.",
        "format: " + FORMAT,
        "place: " + quoted(place),
        "model: " + quoted(model),
        "label: " + quoted(label),
        "type: " + quoted(identity.type()),
        "version: " + quoted(identity.version()),
        "mark: " + quoted(identity.mark()) + " # its serial number or customer data",
        "baud: " + baud,
        "address: 0x" + Bytes.of(address.eightBit()),
        "serial-replies: " + serialReplies,
        "lock: 0x" + Bytes.of(lock),
        "may-have-sent: " + quoted(sent),
        "");
  }

  Entry with(Identity known, Bytes commands) {
    return new Entry(place, model, label, known, baud, address, serialReplies, lock, commands);
  }

  Entry at(int speed) {
    return new Entry(place, model, label, identity, speed, address, serialReplies, lock, sent);
  }

  Entry withSerialReplies(boolean serial) {
    return new Entry(place, model, label, identity, baud, address, serial, lock, sent);
  }

  private static Bytes hex(YamlField root, String key) {
    return root.get(key).required().as(Bytes::hex).orElse(Bytes.EMPTY);
  }

  // Escaped down to ASCII, so that reading the file back cannot straighten or change anything.
  private static String quoted(Object value) {
    return value
        .toString()
        .codePoints()
        .mapToObj(
            c ->
                c >= 0x20 && c < 0x7F && c != '"' && c != '\\'
                    ? Character.toString(c)
                    : "\\U%08X".formatted(c))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
