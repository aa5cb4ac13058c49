/** Turns runs on a real unit into a profile under which the emulator behaves like it. */
@NullMarked
package orrery.suites.fidelity.calibrate;

import org.jspecify.annotations.NullMarked;
