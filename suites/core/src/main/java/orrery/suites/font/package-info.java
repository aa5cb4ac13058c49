/** Learns a known-good unit's font through the screen sense, as a profile. */
@NullMarked
package orrery.suites.font;

import org.jspecify.annotations.NullMarked;
