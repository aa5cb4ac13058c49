package orrery.rigs.camera.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.camera.image.PictureFile;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.RigFailure;

/** Takes a picture by running an outside command. */
public record CaptureCommand(OutsideCommand command) implements Supplier<ColourPicture> {
  private static final String FILE = "{file}";

  @Override
  public ColourPicture get() {
    try {
      byte[] file =
          command.words().stream().anyMatch(word -> word.contains(FILE))
              ? written()
              : command.output(PictureFile.LARGEST);
      if (file.length == 0) {
        throw new IOException(
            "it is empty. The command must write to " + FILE + ", or print the picture");
      }
      return PictureFile.decode(file);
    } catch (IOException e) {
      throw new RigFailure(command + " gave no usable picture: " + e.getMessage() + ".", e);
    }
  }

  // A new file each time, so that an old picture can never be taken for a new one.
  private byte[] written() throws IOException {
    Path folder = Files.createTempDirectory("orrery-camera-");
    Path file = folder.resolve("frame.jpg");
    try {
      List<String> words =
          command.words().stream().map(word -> word.replace(FILE, file.toString())).toList();
      String said = new OutsideCommand(words, command.folder(), command.timeout()).run();
      if (!Files.exists(file)) {
        throw new IOException("it wrote no file" + (said.isEmpty() ? "" : ", and said: " + said));
      }
      return PictureFile.contents(file);
    } finally {
      Files.deleteIfExists(file);
      if (!folder.toFile().delete()) {
        folder.toFile().deleteOnExit();
      }
    }
  }
}
