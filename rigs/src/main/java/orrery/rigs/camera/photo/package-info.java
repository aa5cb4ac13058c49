/** Reads a single photograph, with no calibration. */
@NullMarked
package orrery.rigs.camera.photo;

import org.jspecify.annotations.NullMarked;
