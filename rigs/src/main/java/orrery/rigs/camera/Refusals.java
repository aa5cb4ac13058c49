package orrery.rigs.camera;

import java.util.Locale;
import orrery.rigs.rig.RigFailure;

/** The reasons for which a camera's pictures are not good enough to judge a module by. */
final class Refusals {
  private static final double FEWEST_PIXELS = 2.8;

  private Refusals() {}

  static void checkSize(Grid grid) {
    if (!(grid.pitch() >= FEWEST_PIXELS)) {
      throw new RigFailure(
          String.format(
              Locale.ROOT,
              "The display is too small in the picture: %.1f pixels from dot to dot, and 4 are wanted. Move the camera closer, or capture more pixels.",
              grid.pitch()));
    }
  }

  static RigFailure notFound() {
    return new RigFailure(
        "The camera cannot find the display: the patterns sent to the module do not show in the picture."
            + " Check the aim, the model and the link, lock the camera's exposure, or give \"corners\" in the rig file.");
  }

  static RigFailure cutOff() {
    return new RigFailure(
        "The display is not wholly in the picture. Aim the camera, and leave a margin all round.");
  }

  static RigFailure glare(long dots) {
    return new RigFailure(
        "Glare hides "
            + dots
            + " dots of the display. Shade the glass, tilt the camera, or shorten its exposure.");
  }

  static RigFailure blurred() {
    return new RigFailure(
        "The picture is too blurred to tell a dot from its neighbours. Focus the camera.");
  }

  static RigFailure faint() {
    return new RigFailure(
        "The dots are too faint against the picture's noise. Lengthen the camera's exposure, and lower its gain.");
  }
}
