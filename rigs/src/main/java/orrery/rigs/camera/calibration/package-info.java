/** Learns from test patterns how the camera sees one unit's dots. */
@NullMarked
package orrery.rigs.camera.calibration;

import org.jspecify.annotations.NullMarked;
