/** Gets frames from a camera: by a command for each, or from a program that keeps printing them. */
@NullMarked
package orrery.rigs.camera.source;

import org.jspecify.annotations.NullMarked;
