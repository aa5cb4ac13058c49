/** Looks for differences between two units that no one wrote a case for. */
@NullMarked
package orrery.suites.fidelity.explore;

import org.jspecify.annotations.NullMarked;
