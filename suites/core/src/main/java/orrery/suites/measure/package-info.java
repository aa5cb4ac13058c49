/**
 * Cases that find a unit's figures and link behaviour from outside, through the rig interfaces
 * alone.
 */
@NullMarked
package orrery.suites.measure;

import org.jspecify.annotations.NullMarked;
