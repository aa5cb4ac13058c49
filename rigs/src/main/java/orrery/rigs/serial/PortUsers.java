package orrery.rigs.serial;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the processes that have a device open, as far as Linux's {@code /proc} shows them to this
 * user. A getty or a terminal program takes no lock, and takes a share of the replies.
 */
final class PortUsers {
  private static final Path PROC = Path.of("/proc");

  private PortUsers() {}

  static List<String> of(String device) {
    String own = Long.toString(ProcessHandle.current().pid());
    return entries(PROC).stream()
        .map(folder -> folder.getFileName().toString())
        .filter(pid -> pid.matches("\\d+") && !pid.equals(own) && uses(pid, device))
        .map(pid -> name(pid) + " (process " + pid + ")")
        .toList();
  }

  // The program behind a pseudo-terminal often holds both ends, and is the unit, not a rival.
  private static boolean uses(String pid, String device) {
    List<Path> files = entries(PROC.resolve(pid).resolve("fd"));
    return files.stream().anyMatch(file -> target(file).equals(device))
        && files.stream().noneMatch(file -> isFarEnd(file, device));
  }

  private static boolean isFarEnd(Path file, String device) {
    return target(file).endsWith("/ptmx")
        && text(file.resolveSibling("../fdinfo").resolve(file.getFileName()))
            .lines()
            .anyMatch(line -> line.replaceFirst("^tty-index:\\s*", "/dev/pts/").equals(device));
  }

  private static String name(String pid) {
    String name = text(PROC.resolve(pid).resolve("comm")).strip().replaceAll("\\p{Cc}", "?");
    return name.isEmpty() ? "a program" : name;
  }

  // Each of these may be another user's, or have ended meanwhile.
  private static List<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    } catch (IOException | UncheckedIOException hidden) {
      return List.of();
    }
  }

  private static String target(Path link) {
    try {
      return Files.readSymbolicLink(link).toString();
    } catch (IOException hidden) {
      return "";
    }
  }

  private static String text(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException hidden) {
      return "";
    }
  }
}
