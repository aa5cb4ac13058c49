/** Fits the grid of dots to a picture, and samples the picture on it. */
@NullMarked
package orrery.rigs.camera.grid;

import org.jspecify.annotations.NullMarked;
