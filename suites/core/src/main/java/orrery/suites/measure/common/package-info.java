/** What all measurements are built from. */
@NullMarked
package orrery.suites.measure.common;

import org.jspecify.annotations.NullMarked;
