package orrery.suites.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.rigs.rig.RigFailure;

/** A folder that gains files, and never loses or overwrites one. */
final class AppendOnlyFolder {
  private final Path folder;

  /** Throws {@link BadInput} if the folder cannot be made or written. */
  AppendOnlyFolder(Path folder) {
    this.folder = folder;
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(folder), "orrery", ".test"));
    } catch (IOException e) {
      throw new BadInput(
          "Cannot write in " + folder + ". Name a folder that you can write, on a disk with room.");
    }
  }

  /** Writes a file under the first free name of {@code stem}, {@code stem-2} and so on. */
  Path write(String stem, String ending, String text) {
    Path file =
        Stream.iterate(1, n -> n + 1)
            .map(n -> folder.resolve(stem + (n == 1 ? "" : "-" + n) + ending))
            .filter(path -> !Files.exists(path))
            .findFirst()
            .orElseThrow();
    try {
      return Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw new RigFailure("Cannot write " + file + ". Check the disk's free space.", e);
    }
  }
}
