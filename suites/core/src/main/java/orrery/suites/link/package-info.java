/** Talking to a unit on either link. Every byte is guarded, paced and written down. */
@NullMarked
package orrery.suites.link;

import org.jspecify.annotations.NullMarked;
