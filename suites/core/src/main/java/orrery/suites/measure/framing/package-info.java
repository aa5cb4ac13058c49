/** Cases that count the bytes which each command takes. */
@NullMarked
package orrery.suites.measure.framing;

import org.jspecify.annotations.NullMarked;
