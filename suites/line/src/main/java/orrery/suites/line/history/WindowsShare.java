package orrery.suites.line.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;

/** Keeps an SQLite history off Windows shares, where its locks and write-ahead log do not hold. */
final class WindowsShare {
  // \\server\share, \\?\UNC\server\share and smb://server, but not \\?\C:\folder.
  private static final Pattern NAME =
      Pattern.compile("(?is)\\s*(\\\\\\\\(?![?.]\\\\[a-z]:)|smb:|file:(//|////+)[^/]).*");
  private static final Pattern MOUNT_TYPE = Pattern.compile("(?i)cifs|smb.*");

  private WindowsShare() {}

  /** Throws {@link BadInput} if this is how a share is written. */
  static void refuse(String name) {
    // On Linux //tmp/a is the file /tmp/a, so two slashes mean a share only if nothing is there.
    Matcher slashes = Pattern.compile("/(/[\\w.-]+)/.+").matcher(name);
    if (NAME.matcher(name).matches()
        || (slashes.matches() && !Files.exists(Path.of(slashes.group(1))))) {
      throw refusal();
    }
  }

  /** Throws {@link BadInput} if the file would lie on a mapped drive or a mounted share. */
  static void refuse(Path file) {
    Path existing = file;
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    try {
      if (existing != null
          && (NAME.matcher(existing.toRealPath().toString()).matches()
              || MOUNT_TYPE.matcher(Files.getFileStore(existing).type()).matches())) {
        throw refusal();
      }
    } catch (IOException e) {
      // Some containers cannot name a file's mount. Opening the file reports any real trouble.
    }
  }

  private static BadInput refusal() {
    return new BadInput(
        "The database is on a Windows share, where SQLite's locks and write-ahead log are unsafe"
            + " and verdicts can be lost. Use a local disk, or PostgreSQL to share a history.");
  }
}
