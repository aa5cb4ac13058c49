/**
 * What a rig is: a clock, a link, senses and controls. Cases reach a module through these alone.
 */
@NullMarked
package orrery.rigs.rig;

import org.jspecify.annotations.NullMarked;
