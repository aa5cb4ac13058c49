package orrery.reports.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.output.AtomicFile;

/**
 * A file that Orrery writes. It replaces an earlier one only if that starts as Orrery's do, so that
 * nobody's own file is lost.
 *
 * @param mark found near the start of every such file
 */
public record OutputFile(Path file, Pattern mark) {
  private static final int HEAD = 512;

  public static OutputFile marked(Path file, String mark) {
    return new OutputFile(file, Pattern.compile(Pattern.quote(mark)));
  }

  /** Makes a folder and proves that so many bytes fit in it, or throws {@link BadInput}. */
  static void requireRoom(Path folder, int bytes) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path probe = AtomicFile.draftIn(folder);
      try (OutputStream out = Files.newOutputStream(probe, StandardOpenOption.CREATE_NEW)) {
        byte[] block = new byte[1 << 16];
        // A file system that compresses would store zeros in no room at all.
        new SplittableRandom(0).nextBytes(block);
        for (int written = 0; written < bytes; written += block.length) {
          out.write(block);
        }
      } finally {
        Files.deleteIfExists(probe);
      }
    } catch (IOException e) {
      throw new BadInput(
          folder + ": reports cannot be written here: " + cause(e) + " Choose another folder.");
    }
  }

  /** Throws {@link BadInput} if something that Orrery did not write is in the way. */
  OutputFile requireFree() {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !isOurs()) {
      throw new BadInput(
          file
              + ": this command did not write it, and will not replace it."
              + " Move it, or choose another place.");
    }
    return this;
  }

  public void write(String text) {
    write(out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Writes the file whole or not at all. */
  public void write(AtomicFile.Content content) {
    requireFree();
    try {
      Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      AtomicFile.write(file, content);
    } catch (IOException e) {
      throw new OutputFailure(file, e);
    }
  }

  void deleteIfOurs() throws IOException {
    if (isOurs()) {
      Files.delete(file);
    }
  }

  private boolean isOurs() {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return mark.matcher(new String(in.readNBytes(HEAD), StandardCharsets.UTF_8)).find();
    } catch (IOException unreadable) {
      return false;
    }
  }

  static String cause(IOException problem) {
    if (problem instanceof AccessDeniedException) {
      return "you may not write there.";
    }
    if (problem instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + " is a file, not a folder.";
    }
    if (problem instanceof FileSystemException system) {
      return Objects.requireNonNullElse(system.getReason(), "there is no such folder") + ".";
    }
    return problem.getMessage() + ".";
  }
}
