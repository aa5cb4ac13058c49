package orrery.suites.restore;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.fixtures.output.AtomicFile;
import orrery.fixtures.output.YamlText;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.Wiring;
import orrery.suites.unit.UnitIdentity;

/**
 * The units that have not been put back, as one rig sees them: a file for each, in a folder for
 * each port. An emulator in process ends with the process, so its journal keeps nothing.
 */
public final class Journal {
  private static final String OPEN = ".yaml";
  private static final String SPEED_NOTE = "speed-";

  private final Wiring wiring;
  private final Path root;
  private final Path folder;
  private final List<String> unreadable = new ArrayList<>();

  /**
   * An entry on disk.
   *
   * @param here whether it was made on this rig's port, by whatever name
   * @param busy whether a test that is running on another port still looks after it
   */
  record Open(Path file, JournalEntry entry, boolean here, boolean busy) {}

  /** Nothing is made under {@code home} until something is written. */
  public Journal(Path home, Wiring wiring) {
    String place = wiring.place();
    String plain = place.replaceAll("[^A-Za-z0-9]+", "-").replaceAll("^-|-$", "");
    String name = plain.substring(Math.max(0, plain.length() - 60));
    this.wiring = wiring;
    this.root = home.resolve("journal");
    this.folder = root.resolve(name + "-" + HexFormat.of().toHexDigits(place.hashCode()));
  }

  /** Whether any unit, from any port, waits to be put back. */
  public boolean isEmpty() {
    return entries().isEmpty();
  }

  /** The entries of all ports that no running test looks after, newest first. */
  List<Open> entries() {
    return all().stream().filter(open -> !open.busy()).toList();
  }

  /** As {@link #entries}, with the busy ones too. */
  List<Open> all() {
    List<Open> entries = new ArrayList<>();
    unreadable.clear();
    for (Path file : files(name -> name.endsWith(OPEN))) {
      try {
        JournalEntry entry = JournalEntry.parse(UserText.read(file));
        // Whoever made an entry on this port has let go of it, since this rig holds the port now.
        boolean here = isHere(entry.origin());
        entries.add(new Open(file, entry, here, !here && JournalOwner.isAlive(entry.owner())));
      } catch (BadInput e) {
        if (file.startsWith(folder)) {
          throw e;
        }
        // The run on another port removes its entry whenever it likes.
        if (Files.exists(file)) {
          unreadable.add("A journal entry from another port cannot be read: " + e.getMessage());
        }
      }
    }
    entries.sort(
        Comparator.comparing((Open open) -> open.file().getFileName().toString()).reversed());
    return entries;
  }

  /** A sentence for each file that {@link #entries} had to pass over. */
  List<String> unreadable() {
    return List.copyOf(unreadable);
  }

  private boolean isHere(JournalEntry.Origin origin) {
    if (origin.place().equals(wiring.place()) || origin.device().equals(wiring.device())) {
      return true;
    }
    try {
      // The first release kept only the name that the port was given.
      return origin.device().isEmpty()
          && Files.isSameFile(Path.of(origin.place()), Path.of(wiring.device()));
    } catch (IOException | InvalidPathException gone) {
      return false;
    }
  }

  Path newFile() {
    return folder.resolve(Instant.now().toString().replace(':', '-') + OPEN);
  }

  /** Returns once the entry would survive a power cut. */
  void write(Path file, JournalEntry entry) {
    store(file, entry.toYaml());
  }

  void remove(Path file) {
    try {
      if (wiring.real() && Files.deleteIfExists(file)) {
        AtomicFile.syncFolder(file.resolveSibling(""));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Never acts on this port's entries again, or on the one named, but keeps them for a person. */
  public List<Path> setAside(Optional<Path> named) {
    Set<Path> files = new LinkedHashSet<>();
    if (named.isPresent()) {
      files.add(entryNamed(named.get()));
    } else {
      files.addAll(
          files(name -> name.endsWith(OPEN)).stream()
              .filter(file -> file.startsWith(folder))
              .toList());
    }
    List<Path> kept = new ArrayList<>();
    files.forEach(file -> kept.add(setAside(file)));
    if (named.isEmpty()) {
      entries().stream().filter(Open::here).forEach(open -> kept.add(setAside(open.file())));
    }
    return kept;
  }

  /** The open entry with this file's name. Throws {@link BadInput} if there is none. */
  Path entryNamed(Path named) {
    return files(name -> name.endsWith(OPEN) && name.equals(String.valueOf(named.getFileName())))
        .stream()
        .findFirst()
        .orElseThrow(
            () -> new BadInput("--entry: " + named + " is not an open entry in " + root + "."));
  }

  private Path setAside(Path file) {
    try {
      return Files.move(file, file.resolveSibling(file.getFileName() + ".set-aside"));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Notes that a unit came at a speed other than the factory's, so that it is no accident. */
  void noteChosenSpeed(int baud, UnitIdentity unit) {
    if (!isChosenSpeed(baud, unit) || !Files.exists(folder.resolve(SPEED_NOTE + baud))) {
      store(folder.resolve(SPEED_NOTE + baud), "format: 1\n" + unitLine(unit) + "\n");
    }
  }

  /**
   * Whether a run found this speed in use: on this port, or on any in a unit that answers alike.
   */
  boolean isChosenSpeed(int baud, UnitIdentity unit) {
    try {
      for (Path note : files((SPEED_NOTE + baud)::equals)) {
        if (note.startsWith(folder)
            || Files.readAllLines(note, StandardCharsets.ISO_8859_1).contains(unitLine(unit))) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static String unitLine(UnitIdentity unit) {
    return "unit: " + YamlText.quoted(unit.type().plus(unit.mark()));
  }

  private List<Path> files(Predicate<String> names) {
    List<Path> files = new ArrayList<>();
    for (Path port : wiring.real() ? list(root) : List.<Path>of()) {
      list(port).stream()
          .filter(file -> names.test(file.getFileName().toString()))
          .forEach(files::add);
    }
    return files;
  }

  private List<Path> list(Path directory) {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void store(Path file, String text) {
    try {
      if (wiring.real()) {
        Files.createDirectories(folder);
        AtomicFile.writeDurably(file, text.getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private RigFailure failure(IOException cause) {
    return new RigFailure(
        "The journal in %s cannot be kept (%s), so no setting is changed. Check the disk, or set ORRERY_HOME to a folder that you can write."
            .formatted(root, cause),
        cause);
  }
}
