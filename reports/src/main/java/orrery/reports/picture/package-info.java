/** Screens, plots and timelines as SVG. */
@NullMarked
package orrery.reports.picture;

import org.jspecify.annotations.NullMarked;
