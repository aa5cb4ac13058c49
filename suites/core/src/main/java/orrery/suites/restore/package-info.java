/** Putting a unit back as it came: after a case, after a killed run, and with no journal at all. */
@NullMarked
package orrery.suites.restore;

import org.jspecify.annotations.NullMarked;
