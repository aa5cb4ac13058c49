/** Line acceptance of one unit: a plan's cases and limits, the verdict, and provisioning. */
@NullMarked
package orrery.suites.line.plan;

import org.jspecify.annotations.NullMarked;
