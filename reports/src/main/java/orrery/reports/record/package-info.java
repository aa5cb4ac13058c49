/** The run record, from which every output is made. It is stored as {@code run.json}. */
@NullMarked
package orrery.reports.record;

import org.jspecify.annotations.NullMarked;
