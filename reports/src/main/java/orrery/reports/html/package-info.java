/** Self-contained pages for runs and comparisons. */
@NullMarked
package orrery.reports.html;

import org.jspecify.annotations.NullMarked;
