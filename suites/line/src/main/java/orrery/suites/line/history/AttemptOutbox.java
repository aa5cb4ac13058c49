package orrery.suites.line.history;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import orrery.fixtures.output.AtomicFile;

/** Attempts that are safe on this computer's disk and not yet known to be in the database. */
final class AttemptOutbox {
  private static final long LEAST_FREE_BYTES = 4 << 20;

  private final Path folder;

  /** What a file holds: an attempt and its compressed record. */
  @SuppressWarnings("ArrayRecordComponent") // Jackson writes an array as Base64
  record Letter(int format, Attempt attempt, byte[] record) {}

  /** Apart, so that Jackson starts only when there is something to write. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
  }

  AttemptOutbox(Path folder) {
    this.folder = folder;
  }

  /** Throws {@link HistoryUnavailable} unless an attempt could be kept now. */
  void requireRoom() {
    try {
      Files.createDirectories(folder);
      if (!Files.isWritable(folder)) {
        throw new HistoryUnavailable(
            folder + ": you may not write here, so no verdict could be kept.");
      }
      long free = folder.toFile().getUsableSpace();
      if (free < LEAST_FREE_BYTES) {
        throw new HistoryUnavailable(folder + ": the disk is full, so no verdict could be kept.");
      }
    } catch (IOException e) {
      throw fault(e);
    }
  }

  /** Returns once the attempt would survive a power cut. */
  void put(Attempt attempt, byte[] record) {
    try {
      byte[] json = Json.MAPPER.writeValueAsBytes(new Letter(Schema.FORMAT, attempt, record));
      AtomicFile.writeDurably(folder.resolve(attempt.id() + ".json"), json);
    } catch (IOException e) {
      throw fault(e);
    }
  }

  /** The waiting files, oldest first. */
  List<Path> waiting() {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    } catch (NoSuchFileException neverUsed) {
      return List.of();
    } catch (IOException e) {
      throw fault(e);
    }
  }

  /**
   * Reads a waiting file; nothing if another process has just sent it. A damaged one is set aside
   * and one of a later release is left, each with a warning, so that neither holds up the rest.
   */
  Optional<Letter> read(Path file, Consumer<String> warnings) {
    try {
      try {
        JsonNode json = Json.MAPPER.readTree(Files.readAllBytes(file));
        if (json.path("format").asInt() > Schema.FORMAT) {
          warnings.accept(file + ": its format needs a later release of Orrery.");
          return Optional.empty();
        }
        if (json.hasNonNull("attempt") && json.hasNonNull("record")) {
          return Optional.of(Json.MAPPER.treeToValue(json, Letter.class));
        }
        return setAside(file, warnings);
      } catch (JacksonException damaged) {
        return setAside(file, warnings);
      }
    } catch (NoSuchFileException sent) {
      return Optional.empty();
    } catch (IOException e) {
      throw fault(e);
    }
  }

  private static Optional<Letter> setAside(Path file, Consumer<String> warnings)
      throws IOException {
    Path aside = Files.move(file, file.resolveSibling(file.getFileName() + ".damaged"));
    warnings.accept(aside + ": this attempt is damaged and was not sent to the database.");
    return Optional.empty();
  }

  void remove(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw fault(e);
    }
  }

  private HistoryUnavailable fault(IOException cause) {
    return new HistoryUnavailable(folder + ": verdicts cannot be kept here: " + cause.getMessage());
  }
}
