/** A person at the rig, as its senses and controls. */
@NullMarked
package orrery.rigs.person;

import org.jspecify.annotations.NullMarked;
