package orrery.rigs.served;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.rigs.rig.RigFailure;

/** The file of a recorded script. It grows by whole steps, so a kill leaves one that runs. */
final class RecordingFile {
  private static final String MARK = "# Recorded by orrery emulate.";

  // Somewhat under the limits of a run (docs/scripts.md), since a recording ends between bursts.
  private static final int MOST_CHARACTERS = 3_500_000;
  private static final int MOST_LINES = 200_000;
  private static final int MOST_SCREENS = 9_000;
  private static final int USUAL_DOTS = 200 * 32;

  private final Path file;
  private final StringBuilder unsaved = new StringBuilder();
  private final int screenWeight;
  private long saved;
  private int lines;
  private int screens;

  /** Throws {@link BadInput} if the path holds anything but an earlier recording. */
  RecordingFile(Path path, Profile profile) {
    file = WholeFile.checked(path);
    screenWeight =
        (profile.glass().width() * profile.glass().height() + USUAL_DOTS - 1) / USUAL_DOTS;
    String old = Files.exists(file) ? UserText.read(file).text() : "";
    if (!old.isBlank() && !old.startsWith(MARK)) {
      throw new BadInput(path + " exists and is not a recording. Give --record another path.");
    }
    unsaved.append(
        """
        %s
        # What it expects is what the emulator did. None of it is taken from the manual.
        case recorded-on-the-emulator
          models %s
        """
            .formatted(MARK, profile.id()));
  }

  void add(String step) {
    unsaved.append("  ").append(step).append('\n');
    lines++;
    screens +=
        screenWeight * (step.startsWith("expect dots") ? 3 : step.startsWith("expect row") ? 1 : 0);
  }

  boolean isFull() {
    return saved > MOST_CHARACTERS || lines > MOST_LINES || screens > MOST_SCREENS;
  }

  void save() {
    if (unsaved.isEmpty()) {
      return;
    }
    try {
      Files.writeString(
          file,
          unsaved,
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          saved == 0 ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new RigFailure("Cannot write " + file + ". Check the disk's free space.", e);
    }
    saved += unsaved.length();
    unsaved.setLength(0);
  }
}
