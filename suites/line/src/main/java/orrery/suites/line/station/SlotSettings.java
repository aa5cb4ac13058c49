package orrery.suites.line.station;

import java.util.function.Function;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.Rig;
import orrery.suites.line.plan.Plan;
import orrery.suites.line.rules.LineRules;

/**
 * What a slot is.
 *
 * @param words a few for the page, such as the port's name
 * @param wiring from {@link SlotWiring}
 * @param rules the station's and its plan's together
 * @param opener opens its rig afresh for each unit, whose USB port may have come with it
 */
public record SlotSettings(
    String name,
    String words,
    String wiring,
    Plan plan,
    LineRules rules,
    Function<Operator, Rig> opener) {}
