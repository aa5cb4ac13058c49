/** Looks for differences between two units that no one wrote a case for. */
@NullMarked
package orrery.suites.explore;

import org.jspecify.annotations.NullMarked;
