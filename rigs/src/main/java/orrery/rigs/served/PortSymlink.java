package orrery.rigs.served;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.rigs.host.PortLock;
import orrery.rigs.rig.RigFailure;

/** The symbolic link by which programs find the pseudo-terminal. */
final class PortSymlink implements AutoCloseable {
  private final Path link;
  private final PortLock claim;
  private Optional<Path> target = Optional.empty();

  /** Reserves the name. Throws {@link BadInput} if it is a file's, or another emulator's. */
  PortSymlink(Path link) {
    this.link = link;
    if (Files.exists(link, LinkOption.NOFOLLOW_LINKS) && !Files.isSymbolicLink(link)) {
      throw new BadInput(link + " exists and is not a symbolic link. Give --link another path.");
    }
    try {
      Path folder = link.toAbsolutePath().resolveSibling("").toRealPath();
      claim = PortLock.take("The link " + folder.resolve(link.getFileName()));
    } catch (IOException e) {
      throw new BadInput("Cannot make the link " + link + ": there is no such folder.");
    } catch (RigFailure taken) {
      throw new BadInput(String.valueOf(taken.getMessage()));
    }
  }

  /** Makes the link, in place of any that a killed emulator left. */
  void leadTo(Path device) {
    try {
      if (Files.isSymbolicLink(link)) {
        Files.delete(link);
      }
      Files.createSymbolicLink(link, device);
      target = Optional.of(device);
    } catch (IOException e) {
      throw new BadInput("Cannot make the link " + link + ". Check that its folder is writable.");
    }
  }

  /** Removes the link, unless something else has taken its place. */
  @Override
  public void close() {
    try (claim) {
      if (Files.isSymbolicLink(link) && target.equals(Optional.of(Files.readSymbolicLink(link)))) {
        Files.delete(link);
      }
    } catch (IOException e) {
      throw new RigFailure("Cannot remove the link " + link + ".", e);
    }
  }
}
