package orrery.rigs.camera;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.YamlField;
import orrery.rigs.host.OrreryHome;
import orrery.rigs.host.OutsideCommand;

/**
 * A rig file's {@code camera}. Reading it loads nothing of the vision library.
 *
 * @param command writes a picture to the path that stands for {@code {file}}, or else prints one
 * @param corners where the display is if it cannot be found
 * @param settle how long the glass takes to follow a change
 * @param blink the longest that one blink of the block cursor lasts, on and off together
 * @param overlay where calibration saves its picture
 */
public record CameraSetup(
    OutsideCommand command,
    Optional<Corners> corners,
    Duration settle,
    Duration blink,
    Path overlay) {
  /**
   * Reads the keys, noting what is wrong in the field.
   *
   * @param command what was read from its keys {@code command} and {@code timeout}
   */
  public static CameraSetup read(YamlField field, OutsideCommand command) {
    field.only("command", "timeout", "corners", "settle", "blink", "overlay");
    YamlField corners = field.get("corners");
    Duration blink = field.get("blink").duration(Duration.ofMillis(1200));
    if (blink.isZero()) {
      field.get("blink").problem("this time must be more than 0.");
    }
    return new CameraSetup(
        command,
        corners.isPresent() ? corners(corners) : Optional.empty(),
        field.get("settle").duration(Duration.ofMillis(400)),
        blink,
        field
            .get("overlay")
            .as(name -> overlay(command.folder(), name))
            .orElseGet(() -> usualOverlay(field)));
  }

  private static Optional<Corners> corners(YamlField field) {
    try {
      return Optional.of(
          Corners.parse(
              field.items().stream().map(YamlField::text).collect(Collectors.joining(","))));
    } catch (BadInput e) {
      field.problem(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private static Path overlay(Path folder, String name) {
    if (!name.toLowerCase(Locale.ROOT).endsWith(".png") || name.indexOf(0) >= 0) {
      throw new BadInput("the overlay is a PNG picture, so its name must end in .png.");
    }
    return folder.resolve(name);
  }

  // Named after the rig file, so that the slots of a station do not write over each other's.
  private static Path usualOverlay(YamlField field) {
    String stem = field.place().replaceAll("^.*[/\\\\]|(\\.\\w+)?:\\d+$", "");
    return OrreryHome.folder().resolve("camera").resolve(stem + ".png");
  }
}
