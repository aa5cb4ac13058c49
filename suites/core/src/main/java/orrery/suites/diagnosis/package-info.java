/**
 * Why a unit's cases failed: from what the checks show, from experiments on emulators with seeded
 * faults, or as a guess. Nothing here sends a byte to the unit.
 */
@NullMarked
package orrery.suites.diagnosis;

import org.jspecify.annotations.NullMarked;
