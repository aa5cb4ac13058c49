/** The steps from a scan to a stored verdict, which the station and accept share. */
@NullMarked
package orrery.suites.line.procedure;

import org.jspecify.annotations.NullMarked;
