package orrery.suites.line.history;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import orrery.fixtures.output.AtomicFile;

/** The small JSON files that a line keeps under {@code ORRERY_HOME}. */
final class StoredJson {
  static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  private StoredJson() {}

  /** A file's name that stands for any text. */
  static String fileName(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
  }

  /** Returns once the file would survive a power cut. */
  static void write(Path file, Object value) {
    try {
      Files.createDirectories(file.resolveSibling(""));
      AtomicFile.writeDurably(file, MAPPER.writeValueAsBytes(value));
    } catch (IOException e) {
      throw fault(file, e);
    }
  }

  /** For what is also kept elsewhere, so that a power cut may lose it. */
  static void writeUnsynced(Path file, Object value) {
    try {
      Files.createDirectories(file.resolveSibling(""));
      byte[] json = MAPPER.writeValueAsBytes(value);
      AtomicFile.write(file, out -> out.write(json));
    } catch (IOException e) {
      throw fault(file, e);
    }
  }

  /** Nothing if the file is missing or damaged. */
  static <T> Optional<T> read(Path file, Class<T> type) {
    try {
      return Optional.ofNullable(MAPPER.readValue(Files.readAllBytes(file), type));
    } catch (NoSuchFileException | JacksonException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw fault(file, e);
    }
  }

  /** A folder's JSON files, in order of their names. */
  static List<Path> list(Path folder) {
    return entries(folder).stream().filter(file -> file.toString().endsWith(".json")).toList();
  }

  static List<Path> entries(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (NoSuchFileException neverUsed) {
      return List.of();
    } catch (IOException e) {
      throw fault(folder, e);
    }
  }

  static void remove(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw fault(file, e);
    }
  }

  /** Renames a damaged file, so that it holds up no other. */
  static void setAside(Path file, String to, Consumer<String> warnings) {
    try {
      Path aside = Files.move(file, file.resolveSibling(file.getFileName() + ".damaged"));
      warnings.accept(aside + ": this attempt is damaged and was not sent to " + to + ".");
    } catch (NoSuchFileException sent) {
      // Another process has dealt with it.
    } catch (IOException e) {
      throw fault(file, e);
    }
  }

  static HistoryUnavailable fault(Path place, IOException cause) {
    return new HistoryUnavailable(place + ": verdicts cannot be kept here: " + cause.getMessage());
  }
}
