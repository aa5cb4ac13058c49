/** A run as JUnit XML, for build servers. */
@NullMarked
package orrery.reports.junit;

import org.jspecify.annotations.NullMarked;
