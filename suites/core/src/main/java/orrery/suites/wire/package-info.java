/** Talking to a unit on either link: pacing, deadlines, the transcript and the hazard guard. */
@NullMarked
package orrery.suites.wire;

import org.jspecify.annotations.NullMarked;
