/** What differs between runs, and the deviations that are already known. */
@NullMarked
package orrery.reports.diff;

import org.jspecify.annotations.NullMarked;
