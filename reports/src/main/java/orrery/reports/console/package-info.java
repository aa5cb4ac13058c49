/** A run as plain text. */
@NullMarked
package orrery.reports.console;

import org.jspecify.annotations.NullMarked;
