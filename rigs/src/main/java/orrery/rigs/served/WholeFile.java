package orrery.rigs.served;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.output.AtomicFile;
import orrery.rigs.rig.RigFailure;

/** A text file that a reader, or a kill, only ever finds whole. */
final class WholeFile {
  private final Path file;
  private Optional<String> text = Optional.empty();

  /** Throws {@link BadInput} if the path cannot be such a file. */
  WholeFile(Path path) {
    file = checked(path);
  }

  /** The real path of a plain file that can be written, whether or not it is there yet. */
  static Path checked(Path path) {
    try {
      Path real = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      if (Files.exists(real) && !Files.isRegularFile(real)) {
        throw new BadInput(path + " is not a plain file. Name another.");
      }
      Path folder = real.resolveSibling("");
      if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
        throw new BadInput("Cannot write " + path + ": its folder is missing or read-only.");
      }
      return real;
    } catch (IOException e) {
      throw new BadInput("Cannot write " + path + ": " + e.getMessage());
    }
  }

  void set(String wanted) {
    if (text.filter(wanted::equals).isPresent()) {
      return;
    }
    try {
      AtomicFile.write(file, out -> out.write(wanted.getBytes(StandardCharsets.UTF_8)));
      text = Optional.of(wanted);
    } catch (IOException e) {
      throw new RigFailure(
          "Cannot write " + file + ". Check its folder and the disk's free space.", e);
    }
  }
}
