/** I²C masters on diozero: the kernel's bus, and two GPIO lines worked bit by bit. */
@NullMarked
package orrery.rigs.i2c;

import org.jspecify.annotations.NullMarked;
