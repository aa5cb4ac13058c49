/** What is believed of a unit, and what such a unit would make of some bytes. It does no I/O. */
@NullMarked
package orrery.suites.guard;

import org.jspecify.annotations.NullMarked;
