/**
 * The host's GPIO lines, reached through diozero where the kernel has the interface that it needs.
 */
@NullMarked
package orrery.rigs.gpio;

import org.jspecify.annotations.NullMarked;
