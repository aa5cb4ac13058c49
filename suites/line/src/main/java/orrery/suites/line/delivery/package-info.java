/** Hands each verdict to the factory's own systems: a URL and a command. */
@NullMarked
package orrery.suites.line.delivery;

import org.jspecify.annotations.NullMarked;
