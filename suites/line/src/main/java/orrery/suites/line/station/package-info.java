/** The line station: slots that test units at once, and the pages of its operator and engineer. */
@NullMarked
package orrery.suites.line.station;

import org.jspecify.annotations.NullMarked;
