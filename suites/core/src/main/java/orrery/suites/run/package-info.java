/** A whole run: which cases, on which rig, beside the emulator, into which folder. */
@NullMarked
package orrery.suites.run;

import org.jspecify.annotations.NullMarked;
