package orrery.suites.keeping;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import orrery.fixtures.input.UserText;
import orrery.fixtures.output.AtomicFile;
import orrery.rigs.rig.RigFailure;

/** The entries on disk for one port or address: a file for each unit not yet put back. */
public final class Journal {
  private static final String OPEN = ".yaml";
  private final Path folder;

  /** The journal for a rig's place, under {@code home}. Nothing is made until it is written. */
  public Journal(Path home, String place) {
    String plain = place.replaceAll("[^A-Za-z0-9]+", "-").replaceAll("^-|-$", "");
    String name = plain.substring(Math.max(0, plain.length() - 60));
    this.folder =
        home.resolve("journal").resolve(name + "-" + HexFormat.of().toHexDigits(place.hashCode()));
  }

  /** The model of a unit that is waiting to be put back, if there is one. */
  public Optional<String> model() {
    return entries().values().stream().map(Entry::model).findFirst();
  }

  /** The entries, newest first. */
  Map<Path, Entry> entries() {
    Map<Path, Entry> entries = new TreeMap<>(Comparator.reverseOrder());
    files().forEach(file -> entries.put(file, Entry.parse(UserText.read(file))));
    return entries;
  }

  private List<Path> files() {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(OPEN)).toList();
    } catch (IOException e) {
      throw fault(e);
    }
  }

  Path newFile() {
    return folder.resolve(Instant.now().toString().replace(':', '-') + OPEN);
  }

  /** Returns once the entry would survive a power cut. */
  void write(Path file, Entry entry) {
    store(file, entry.toYaml());
  }

  void remove(Path file) {
    try {
      Files.deleteIfExists(file);
      AtomicFile.syncFolder(folder);
    } catch (IOException e) {
      throw fault(e);
    }
  }

  /** Never acts on the entries again, but keeps their files for a person to read. */
  public List<Path> setAside() {
    List<Path> kept = new ArrayList<>();
    try {
      for (Path file : files()) {
        kept.add(Files.move(file, file.resolveSibling(file.getFileName() + ".set-aside")));
      }
    } catch (IOException e) {
      throw fault(e);
    }
    return kept;
  }

  /** Notes a speed other than the factory's that a run found in use, so that it is no accident. */
  void noteChosenSpeed(int baud) {
    if (!isChosenSpeed(baud)) {
      store(folder.resolve("speed-" + baud), "format: 1\n");
    }
  }

  boolean isChosenSpeed(int baud) {
    return Files.exists(folder.resolve("speed-" + baud));
  }

  private void store(Path file, String text) {
    try {
      Files.createDirectories(folder);
      AtomicFile.writeDurably(file, text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw fault(e);
    }
  }

  private RigFailure fault(IOException cause) {
    return new RigFailure(
        "The journal in "
            + folder
            + " cannot be kept ("
            + cause
            + "), so no setting is changed."
            + " Check the disk, or set ORRERY_HOME to a folder that you can write.",
        cause);
  }
}
