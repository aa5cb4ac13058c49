/** The case that times replies. */
@NullMarked
package orrery.suites.measure.latency;

import org.jspecify.annotations.NullMarked;
