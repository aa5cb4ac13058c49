/** A logic analyser's capture of somebody else's host, judged as a run; and a run as a waveform. */
@NullMarked
package orrery.suites.capture;

import org.jspecify.annotations.NullMarked;
