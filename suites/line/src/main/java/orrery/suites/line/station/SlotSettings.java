package orrery.suites.line.station;

import java.util.function.Function;
import orrery.rigs.rig.Rig;
import orrery.suites.line.plan.Plan;

/**
 * What a slot is.
 *
 * @param wiring a few words for the page, such as the port's name
 * @param opener opens its rig afresh for each unit, whose USB port may have come with it
 */
record SlotSettings(String name, String wiring, Plan plan, Function<SlotPrompts, Rig> opener) {}
