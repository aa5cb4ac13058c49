package orrery.suites.line.history;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;

/** Attempts that are safe on this computer's disk and not yet known to be in the database. */
final class AttemptOutbox {
  private static final long LEAST_FREE_BYTES = 4 << 20;

  private final Path folder;
  private final Consumer<String> warnings;
  private final Map<Path, Optional<Attempt>> seen = new HashMap<>();

  /**
   * What a file holds: an attempt and its compressed record.
   *
   * @param receiver the name of the {@link VerdictQueue} that gets its verdict, or empty
   * @param wiringHash stands for what its slot was connected to
   */
  @SuppressWarnings("ArrayRecordComponent") // Jackson writes an array as Base64
  record Letter(int format, Attempt attempt, byte[] record, String receiver, String wiringHash) {}

  AttemptOutbox(Path folder, Consumer<String> warnings) {
    this.folder = folder;
    this.warnings = warnings;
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
      throw StoredJson.fault(folder, e);
    }
  }

  /** Takes in a letter that is safe on the same disk already, and so is found under either name. */
  void moveIn(Path file) {
    try {
      Files.move(file, folder.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw StoredJson.fault(folder, e);
    }
  }

  /** The waiting files, oldest first. */
  List<Path> waiting() {
    return StoredJson.list(folder);
  }

  /** The letter of an attempt that is still waiting. */
  Optional<Letter> letter(String attempt) {
    return waiting().stream()
        .filter(file -> String.valueOf(file.getFileName()).equals(attempt + ".json"))
        .findFirst()
        .flatMap(this::read);
  }

  /** The waiting attempts. Each file is read once, however long it waits. */
  synchronized List<Attempt> attempts() {
    List<Path> files = waiting();
    seen.keySet().retainAll(Set.copyOf(files));
    return files.stream()
        .flatMap(file -> seen.computeIfAbsent(file, key -> read(key).map(Letter::attempt)).stream())
        .toList();
  }

  /**
   * Reads a letter; nothing if another process has just sent it. A damaged one is set aside and one
   * of a later release is left, each with a warning, so that neither holds up the rest.
   */
  Optional<Letter> read(Path file) {
    try {
      JsonNode json = StoredJson.MAPPER.readTree(Files.readAllBytes(file));
      int format = json.path("format").asInt();
      if (format > Schema.FORMAT) {
        warnings.accept(file + ": its format needs a later release of Orrery.");
        return Optional.empty();
      }
      if (json.path("attempt") instanceof ObjectNode attempt && json.path("record").isTextual()) {
        if (format < 2) {
          ((ObjectNode) json).put("receiver", "").put("wiringHash", "");
          attempt.set("details", StoredJson.MAPPER.valueToTree(detailsOfFormatOne(json)));
        }
        return Optional.of(StoredJson.MAPPER.treeToValue(json, Letter.class));
      }
    } catch (NoSuchFileException sent) {
      return Optional.empty();
    } catch (JacksonException | BadInput damaged) {
      // Set aside below.
    } catch (IOException e) {
      throw StoredJson.fault(folder, e);
    }
    StoredJson.setAside(file, "the database", warnings);
    return Optional.empty();
  }

  private static AttemptDetails detailsOfFormatOne(JsonNode letter) throws IOException {
    JsonNode attempt = letter.path("attempt");
    return AttemptDetails.ofFormatOne(
        attempt.path("verdict").asText(),
        attempt.path("reason").asText(),
        PackedRecord.unpack(attempt.path("id").asText(), letter.path("record").binaryValue()));
  }
}
