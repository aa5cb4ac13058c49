/** The emulator in real time behind a Linux pseudo-terminal, which any program opens as a port. */
@NullMarked
package orrery.rigs.pty;

import org.jspecify.annotations.NullMarked;
