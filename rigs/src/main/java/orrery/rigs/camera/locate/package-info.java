/** Finds roughly where a display is in a picture. */
@NullMarked
package orrery.rigs.camera.locate;

import org.jspecify.annotations.NullMarked;
