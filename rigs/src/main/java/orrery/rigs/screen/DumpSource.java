package orrery.rigs.screen;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.IntStream;
import orrery.fixtures.glass.CellFont;
import orrery.rigs.host.OutsideCommand;

/** Where another program leaves what its unit shows: a file, or a command's output. */
public sealed interface DumpSource {
  /** Far more than any screen takes. */
  int LARGEST = 1 << 20;

  /** What is there now, which may be half written; no bytes if there is nothing yet. */
  byte[] read();

  /** How long to wait for a whole reading. */
  Duration timeout();

  /** Why {@link #read} gives nothing, if there is more to say than that it is empty. */
  default Optional<String> whyEmpty() {
    return Optional.empty();
  }

  /** The same as text, with plain line ends. */
  default String text() {
    return decode(read()).replaceFirst("^\\x{FEFF}", "").replace("\r\n", "\n");
  }

  /** UTF-8, or UTF-16 with its byte-order mark, or else the display's own codes, a byte each. */
  private static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    if (bytes.length % 2 == 0 && (mark == 0xFFFE || mark == 0xFEFF)) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      StringBuilder text = new StringBuilder();
      IntStream.range(0, bytes.length)
          .map(i -> Byte.toUnsignedInt(bytes[i]))
          .forEach(code -> text.append(code > '~' ? CellFont.symbol(code) : (char) code));
      return text.toString();
    }
  }

  /** A file, which may be missing or locked for a moment while it is replaced. */
  record FromFile(Path path, Duration timeout) implements DumpSource {
    @Override
    public byte[] read() {
      // Opening a named pipe would wait for a writer for ever.
      if (!Files.isRegularFile(path)) {
        return new byte[0];
      }
      try (InputStream in = Files.newInputStream(path)) {
        return in.readNBytes(LARGEST);
      } catch (IOException beingReplaced) {
        return new byte[0];
      }
    }

    @Override
    public Optional<String> whyEmpty() {
      if (!Files.isRegularFile(path)) {
        return Optional.of(Files.exists(path) ? "it is not a plain file" : "it does not exist");
      }
      return Files.isReadable(path) ? Optional.empty() : Optional.of("you may not read it");
    }

    @Override
    public String toString() {
      return "The file " + path;
    }
  }

  /** What a command prints. One that fails is a rig fault at once. */
  record FromCommand(OutsideCommand command) implements DumpSource {
    @Override
    public byte[] read() {
      return command.output(LARGEST);
    }

    @Override
    public Duration timeout() {
      return command.timeout();
    }

    @Override
    public String toString() {
      return command.toString();
    }
  }
}
