/** Finding a unit, bringing it into step, and checking that it is what its profile says. */
@NullMarked
package orrery.suites.unit;

import org.jspecify.annotations.NullMarked;
