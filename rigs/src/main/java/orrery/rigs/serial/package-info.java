/** A module on a serial port, through jSerialComm. */
@NullMarked
package orrery.rigs.serial;

import org.jspecify.annotations.NullMarked;
