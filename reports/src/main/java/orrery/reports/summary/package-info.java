/** What every report says about a run, worked out once from its record. */
@NullMarked
package orrery.reports.summary;

import org.jspecify.annotations.NullMarked;
