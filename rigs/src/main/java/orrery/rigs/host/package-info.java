/** The computer that a rig hangs on: its clock and its folder for lasting state. */
@NullMarked
package orrery.rigs.host;

import org.jspecify.annotations.NullMarked;
