/** A rig around an emulator in this process, on virtual time. */
@NullMarked
package orrery.rigs.emulated;

import org.jspecify.annotations.NullMarked;
