/**
 * Cases about the baud rate: speed codes, divisors, what keeps a speed, and recovery after a
 * change.
 */
@NullMarked
package orrery.suites.measure.baud;

import org.jspecify.annotations.NullMarked;
