package orrery.rigs.host;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import orrery.rigs.rig.RigFailure;

/**
 * The sole right to a port or a bus address, among all processes of this computer. It is a lock on
 * a file in the shared temporary folder, so it ends with its process however that ends.
 */
public final class PortLock implements AutoCloseable {
  // POSIX drops a process's lock when any of its channels to the file closes, so a second claim
  // from this process must be refused before it opens one. This also keeps each channel alive.
  private static final Map<String, PortLock> HELD = new ConcurrentHashMap<>();

  // The lock lies past the holder's process id, which Windows would otherwise let nobody read.
  private static final int PID_BYTES = 20;

  private final String place;
  private final FileChannel file;

  private PortLock(String place, FileChannel file) {
    this.place = place;
    this.file = file;
  }

  /** Claims a device by its one true name, or throws a RigFailure that says who has it. */
  public static synchronized PortLock take(String place) {
    if (HELD.containsKey(place)) {
      throw new RigFailure(
          place + " is in use by another slot or rig of this process. Give each its own.");
    }
    Path path = lockFile(place);
    try {
      PortLock claim = new PortLock(place, open(path));
      claim.lock();
      HELD.put(place, claim);
      return claim;
    } catch (IOException e) {
      throw new RigFailure(
          "Cannot claim %s: its lock file %s cannot be written. Check that file and its folder."
              .formatted(place, path),
          e);
    }
  }

  private static Path lockFile(String place) {
    // Not TMPDIR or ORRERY_HOME, which differ between users and shells.
    Path shared = Path.of("/tmp");
    Path folder =
        shared.isAbsolute() && Files.isWritable(shared)
            ? shared
            : Path.of(System.getProperty("java.io.tmpdir"));
    UUID digest = UUID.nameUUIDFromBytes(place.getBytes(StandardCharsets.UTF_8));
    return folder.resolve("orrery-" + digest + ".lock");
  }

  private static FileChannel open(Path path) throws IOException {
    try {
      Files.createFile(path);
      PosixFileAttributeView modes = Files.getFileAttributeView(path, PosixFileAttributeView.class);
      if (modes != null) {
        modes.setPermissions(PosixFilePermissions.fromString("rw-rw-rw-"));
      }
    } catch (FileAlreadyExistsException expected) {
      // The file outlives its lock: deleting it would let two processes lock two files.
    }
    return FileChannel.open(
        path, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
  }

  private void lock() throws IOException {
    try {
      if (file.tryLock(PID_BYTES, 1, false) == null) {
        throw new RigFailure(
            "%s is in use by another Orrery process%s. Wait for it to finish, or stop it."
                .formatted(place, holder()));
      }
      String pid = Long.toString(ProcessHandle.current().pid());
      file.truncate(0).write(StandardCharsets.US_ASCII.encode(pid), 0);
    } catch (IOException | RigFailure e) {
      file.close();
      throw e;
    }
  }

  private String holder() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(PID_BYTES);
    file.read(bytes, 0);
    String pid = StandardCharsets.US_ASCII.decode(bytes.flip()).toString();
    return pid.matches("\\d+") ? " (process id " + pid + ")" : "";
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new RigFailure("Cannot release " + place + ": " + e.getMessage(), e);
    } finally {
      HELD.remove(place, this);
    }
  }
}
