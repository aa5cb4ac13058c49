/**
 * A unit leaves as it came: knowing it, journalling its settings, finding it again and restoring
 * it.
 */
@NullMarked
package orrery.suites.keeping;

import org.jspecify.annotations.NullMarked;
