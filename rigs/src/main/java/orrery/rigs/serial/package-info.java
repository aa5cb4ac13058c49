/** A module on a serial port: one of this computer through jSerialComm, or a remote one. */
@NullMarked
package orrery.rigs.serial;

import org.jspecify.annotations.NullMarked;
