package orrery.rigs.camera;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.YamlField;
import orrery.rigs.camera.grid.Corners;
import orrery.rigs.camera.source.CaptureCommand;
import orrery.rigs.camera.source.FrameSource;
import orrery.rigs.camera.source.FrameStream;
import orrery.rigs.camera.source.SingleShots;
import orrery.rigs.camera.source.StreamProgram;
import orrery.rigs.host.OrreryHome;
import orrery.rigs.host.OutsideCommand;
import orrery.rigs.rig.Clock;

/**
 * A rig file's {@code camera}. Reading it loads nothing of the vision library.
 *
 * @param command takes one picture, or with {@code streams} keeps printing them
 * @param corners where the display is if it cannot be found
 * @param settle how long the glass takes to follow a change
 * @param blink the longest that one blink of the block cursor lasts, on and off together
 * @param overlay where calibration saves its picture
 */
public record CameraSetup(
    OutsideCommand command,
    boolean streams,
    Optional<Corners> corners,
    Duration settle,
    Duration blink,
    Path overlay) {
  /**
   * Reads the keys, noting what is wrong in the field.
   *
   * @param command what was read from its keys {@code command} or {@code stream}, and {@code
   *     timeout}
   */
  public static CameraSetup read(YamlField field, OutsideCommand command) {
    field.only("command", "stream", "timeout", "corners", "settle", "blink", "overlay");
    boolean streams = field.get("stream").isPresent();
    YamlField corners = field.get("corners");
    Duration blink = field.get("blink").positiveDuration(Duration.ofMillis(1200));
    return new CameraSetup(
        command,
        streams,
        corners.isPresent() ? corners(corners) : Optional.empty(),
        field.get("settle").duration(Duration.ofMillis(streams ? 0 : 400)),
        blink,
        field
            .get("overlay")
            .as(name -> overlay(command.folder(), name))
            .orElseGet(() -> usualOverlay(field)));
  }

  public FrameSource source(Clock clock) {
    return streams
        ? new FrameStream(() -> new StreamProgram(command, clock), settle, command.timeout(), clock)
        : new SingleShots(new CaptureCommand(command), settle, clock);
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
