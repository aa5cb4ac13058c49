package orrery.rigs.served;

import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;

/** Bytes as a script writes them. */
final class ScriptBytes {
  private ScriptBytes() {}

  /** Printable runs in quotes, and other bytes as numbers. */
  static String bytes(Bytes bytes) {
    List<String> words = new ArrayList<>();
    StringBuilder run = new StringBuilder();
    for (int i = 0; i <= bytes.size(); i++) {
      if (i < bytes.size() && isPrintable(bytes.get(i))) {
        run.append(escaped(bytes.get(i)));
        continue;
      }
      if (!run.isEmpty()) {
        words.add("\"" + run + "\"");
        run.setLength(0);
      }
      if (i < bytes.size()) {
        words.add("0x" + bytes.slice(i, i + 1));
      }
    }
    return String.join(" ", words);
  }

  static boolean isPrintable(int code) {
    return code >= ' ' && code <= '~';
  }

  /** A printable character as it stands between quotes, where braces would start a value. */
  static String escaped(int code) {
    return switch (code) {
      case '"', '\\' -> "\\" + (char) code;
      case '{', '}' -> "\\x" + Bytes.of(code);
      default -> String.valueOf((char) code);
    };
  }

  /** The bytes that a token was decoded from. */
  static Bytes source(Token token) {
    if (token instanceof Token.Call call) {
      return call.bytes();
    }
    if (token instanceof Token.Unknown unknown) {
      return Bytes.of(Command.PREFIX, unknown.opcode());
    }
    return Bytes.of(
        token instanceof Token.Text text ? text.value() : ((Token.Upload) token).value());
  }
}
