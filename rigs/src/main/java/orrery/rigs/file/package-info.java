/** Rig files: what is wired to a unit, and opening it as a rig. */
@NullMarked
package orrery.rigs.file;

import org.jspecify.annotations.NullMarked;
