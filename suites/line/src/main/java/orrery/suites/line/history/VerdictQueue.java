package orrery.suites.line.history;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The verdicts that one receiver has yet to acknowledge, a file each, and where they go. */
public record VerdictQueue(Path folder, Consumer<String> warnings) {
  /**
   * Where verdicts are posted.
   *
   * @param tokenVariable the environment variable that holds a bearer token, or empty
   */
  public record Address(URI url, String tokenVariable) {}

  /** The latest address, which holds for all that waits: so a wrong one can be mended. */
  public Optional<Address> address() {
    return StoredJson.read(folder.resolve("address"), Address.class);
  }

  public void address(Address address) {
    if (!address().equals(Optional.of(address))) {
      StoredJson.write(folder.resolve("address"), address);
    }
  }

  void add(Attempt attempt) {
    StoredJson.write(file(attempt.id()), attempt);
  }

  /** The ids of the waiting attempts, oldest first. */
  public List<String> waiting() {
    return StoredJson.list(folder).stream()
        .map(file -> String.valueOf(file.getFileName()).replaceFirst("\\.json$", ""))
        .toList();
  }

  /** Nothing if another process has just delivered it, or if it is damaged. */
  public Optional<Attempt> read(String id) {
    Optional<Attempt> attempt = StoredJson.read(file(id), Attempt.class);
    if (attempt.isEmpty()) {
      StoredJson.setAside(file(id), "the receiver", warnings);
    }
    return attempt;
  }

  public void remove(String id) {
    StoredJson.remove(file(id));
  }

  private Path file(String id) {
    return folder.resolve(id + ".json");
  }
}
