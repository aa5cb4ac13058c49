/** Cases about the receive buffer: its capacity, flow control and the highest lasting rate. */
@NullMarked
package orrery.suites.measure.overrun;

import org.jspecify.annotations.NullMarked;
