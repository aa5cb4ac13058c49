package orrery.suites.line.history;

import org.jspecify.annotations.Nullable;

/**
 * One measured value of an attempt, with the limits that the plan held it to.
 *
 * @param unit of the value and both limits
 */
public record MeasuredValue(
    String name, double value, String unit, @Nullable Double low, @Nullable Double high) {}
