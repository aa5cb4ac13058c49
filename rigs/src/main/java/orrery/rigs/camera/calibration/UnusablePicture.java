package orrery.rigs.camera.calibration;

import orrery.rigs.rig.RigFailure;

/** The reasons for which a camera's pictures are not good enough to judge a module by. */
final class UnusablePicture {
  private UnusablePicture() {}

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
