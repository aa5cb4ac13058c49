package orrery.rigs.file;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.rigs.camera.Camera;
import orrery.rigs.camera.CameraSetup;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.screen.DumpSource;
import orrery.rigs.screen.DumpedScreen;

/** A screen sense as a rig file gives it: a person, a camera, a file or a command. */
interface ScreenSpec {
  /** How long a file or a command's output takes to follow the unit, unless the rig file says. */
  Duration USUAL_SETTLE = Duration.ofMillis(100);

  ScreenSense fit(RigResources resources, Profile profile);

  static Optional<ScreenSpec> read(YamlField field, RigTerms terms) {
    if (RigTerms.is(field, "person")) {
      return Optional.of((resources, profile) -> resources.person().screen(profile.glass()));
    }
    if (field.isMapping()) {
      field.only("camera", "file", "command", "settle", "blink", "timeout");
      if (field.get("camera").isPresent()) {
        return Optional.of(camera(field, terms));
      }
      if (field.get("file").isPresent()) {
        return Optional.of(dumped(field, file(field, terms)));
      }
      if (field.get("command").isPresent()) {
        return Optional.of(
            dumped(field, new DumpSource.FromCommand(terms.program(field, "command"))));
      }
    }
    if (field.isPresent()) {
      RigTerms.refuse(
          field,
          "a screen sense",
          List.of("person"),
          "{file: PATH}, {command: [PROGRAM, ARGUMENT]} or \"camera:\" with its settings");
    }
    return Optional.empty();
  }

  /** The {@code file} of a sense, with that sense's time-out. */
  static DumpSource file(YamlField sense, RigTerms terms) {
    RigTerms.without(sense, "file", "command");
    return new DumpSource.FromFile(
        terms.path(sense.get("file")),
        sense.get("timeout").positiveDuration(Duration.ofSeconds(3)));
  }

  private static ScreenSpec camera(YamlField screen, RigTerms terms) {
    RigTerms.without(screen, "camera", "file", "command", "settle", "blink", "timeout");
    YamlField field = screen.get("camera");
    boolean streams = field.get("stream").isPresent();
    if (streams) {
      RigTerms.without(field, "stream", "command");
    }
    CameraSetup setup =
        CameraSetup.read(field, terms.program(field, streams ? "stream" : "command"));
    return (resources, profile) -> {
      Camera camera = new Camera(setup, profile, resources.clock());
      resources.onRelease(camera::close);
      return camera;
    };
  }

  private static ScreenSpec dumped(YamlField field, DumpSource source) {
    Duration settle = field.get("settle").duration(USUAL_SETTLE);
    Duration blink =
        RigTerms.is(field.get("blink"), "none")
            ? Duration.ZERO
            : field.get("blink").positiveDuration(Duration.ofMillis(1200));
    return (resources, profile) ->
        new DumpedScreen(source, settle, blink, profile, resources.clock());
  }
}
