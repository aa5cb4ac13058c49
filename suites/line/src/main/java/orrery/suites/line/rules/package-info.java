/** Which units a line takes in, as a station file or a plan sets it, and how labels are read. */
@NullMarked
package orrery.suites.line.rules;

import org.jspecify.annotations.NullMarked;
