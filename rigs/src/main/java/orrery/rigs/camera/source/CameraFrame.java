package orrery.rigs.camera.source;

import orrery.rigs.camera.image.ColourPicture;

/**
 * One picture from a camera.
 *
 * @param arrival when it reached Orrery, on the rig's clock
 */
public record CameraFrame(ColourPicture picture, long arrival) {}
