/** Finds out what an unknown unit is, with nothing but queries. */
@NullMarked
package orrery.suites.identify;

import org.jspecify.annotations.NullMarked;
