/** Cases about the I²C link: gaps, addresses, acknowledgements and reads. */
@NullMarked
package orrery.suites.measure.i2c;

import org.jspecify.annotations.NullMarked;
