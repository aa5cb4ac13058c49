/** Run records on disk, and the folders that reports are written to. */
@NullMarked
package orrery.reports.store;

import org.jspecify.annotations.NullMarked;
