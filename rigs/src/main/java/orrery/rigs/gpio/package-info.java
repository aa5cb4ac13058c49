/** The host's GPIO lines, reached through diozero. */
@NullMarked
package orrery.rigs.gpio;

import org.jspecify.annotations.NullMarked;
