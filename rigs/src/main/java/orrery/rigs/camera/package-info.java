/**
 * A fixed camera as the screen and backlight senses: finding the dots in a picture, and reading
 * them.
 */
@NullMarked
package orrery.rigs.camera;

import org.jspecify.annotations.NullMarked;
