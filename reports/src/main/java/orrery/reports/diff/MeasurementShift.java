package orrery.reports.diff;

import java.util.Map;
import orrery.reports.diff.DiffFinding.Kind;
import orrery.reports.summary.ReportWording;

/**
 * How far a measurement moved between two sides, and how likely that is to be chance.
 *
 * @param size later less earlier; between bounds, the least that it can be
 * @param matters whether it is large enough to report, if it is real
 * @param chance uncorrected; 1 if nothing speaks for a difference
 * @param doubt why the two cannot be called the same if they are not found to differ, or empty
 */
record MeasurementShift(
    PooledEstimate before,
    PooledEstimate after,
    double size,
    boolean matters,
    double chance,
    String doubt) {
  /** The risk of a false alarm over a whole comparison. */
  static final double RISK = 0.01;

  private static final double SHARE_THAT_MATTERS = 0.10;
  private static final double BYTES_THAT_MATTER = 2;
  private static final double MICROS_THAT_MATTER = 10;

  /** A host's scheduler and serial driver move even its quickest round trips by this much. */
  private static final double HOST_MICROS = 250;

  private static final int ENOUGH_TO_RANK = 12;
  private static final double QUICKEST = 0.10;
  private static final Map<String, Double> MICROS_IN = Map.of("us", 1.0, "ms", 1e3, "s", 1e6);

  /** {@code realTime} is whether either side was timed by a host's clock. */
  static MeasurementShift of(PooledEstimate before, PooledEstimate after, boolean realTime) {
    MeasurementShift shift = asMeasured(before, after, realTime);
    // A rate is bytes over one stretch of time, and any stall of the host falls within it.
    boolean oneStall =
        realTime
            && before.unit().endsWith("/s")
            && Math.min(before.runs(), after.runs()) < 2
            && Math.abs(shift.size()) < Math.min(before.high(), after.high());
    return shift.matters() && oneStall
        ? new MeasurementShift(
            before,
            after,
            shift.size(),
            true,
            1,
            "a busy host can lower a rate this far: repeat both runs")
        : shift;
  }

  private static MeasurementShift asMeasured(
      PooledEstimate before, PooledEstimate after, boolean realTime) {
    if (!before.unit().equals(after.unit())) {
      return new MeasurementShift(before, after, 0, false, 1, "the units differ");
    }
    if (before.isBound() || after.isBound()) {
      double gap = gap(before, after);
      boolean matters =
          gap != 0 && matters(before.unit(), gap, gap > 0 ? before.high() : before.low());
      return new MeasurementShift(
          before, after, gap, matters, matters ? 0 : 1, "a bound allows both a change and none");
    }
    MeasurementShift shift =
        before.samples().isEmpty() || after.samples().isEmpty()
            ? ofIntervals(before, after)
            : ofSamples(before, after, realTime);
    return shift.matters() && !unitsAgree(before, after)
        ? new MeasurementShift(
            before,
            after,
            shift.size(),
            true,
            1,
            "the runs of one side differ as much among themselves")
        : shift;
  }

  private static MeasurementShift ofIntervals(PooledEstimate before, PooledEstimate after) {
    double size = after.value() - before.value();
    boolean matters = matters(before.unit(), size, before.value());
    // A search's interval is a bracket and no bell curve, so the errors are added outright.
    double error = before.error() + after.error();
    if (Double.isNaN(error) && !before.unit().equals("bytes")) {
      return new MeasurementShift(
          before, after, size, matters, 1, matters ? "no uncertainty is stated" : "");
    }
    double chance = size == 0 ? 1 : error > 0 ? SignificanceTests.normal(size / error) : 0;
    return new MeasurementShift(
        before,
        after,
        size,
        matters,
        chance,
        matters ? "the figures are too uncertain to tell" : "");
  }

  private static MeasurementShift ofSamples(
      PooledEstimate before, PooledEstimate after, boolean realTime) {
    double[] was = PooledEstimate.array(before.samples());
    double[] now = PooledEstimate.array(after.samples());
    double median = SignificanceTests.quantile(was, 0.5);
    double size = SignificanceTests.quantile(now, 0.5) - median;
    boolean matters = matters(before.unit(), size, median);
    Double micros = MICROS_IN.get(before.unit());
    if (matters && realTime && micros != null) {
      // A busy host only ever adds time, and to some trials more than others. A slower unit
      // delays the quickest trials too, and by more than the host scatters them.
      double quickest =
          SignificanceTests.quantile(now, QUICKEST) - SignificanceTests.quantile(was, QUICKEST);
      double noise = HOST_MICROS / micros + Math.max(scatter(was), scatter(now));
      if (quickest * Math.signum(size) < noise || !matters(before.unit(), quickest, median)) {
        return new MeasurementShift(
            before, after, size, true, 1, "the change is within the host's timing noise");
      }
    }
    int fewest = Math.min(was.length, now.length);
    // Ranks resist outliers, but a handful of them can never be significant, however far apart.
    double chance =
        fewest > 2 && fewest < ENOUGH_TO_RANK
            ? SignificanceTests.welchTest(was, now)
            : SignificanceTests.rankTest(was, now);
    return new MeasurementShift(
        before,
        after,
        size,
        matters,
        chance,
        matters ? "the trials are too few or too scattered to tell" : "");
  }

  private static double scatter(double[] sorted) {
    return SignificanceTests.quantile(sorted, 0.25) - sorted[0];
  }

  /** Trials on one unit say nothing of the next, so the runs' own figures must differ too. */
  private static boolean unitsAgree(PooledEstimate before, PooledEstimate after) {
    double[] was = PooledEstimate.array(before.values());
    double[] now = PooledEstimate.array(after.values());
    boolean apart = was[was.length - 1] < now[0] || now[now.length - 1] < was[0];
    return apart
        || (was.length > 2 && now.length > 2 && SignificanceTests.welchTest(was, now) < RISK);
  }

  private static double gap(PooledEstimate before, PooledEstimate after) {
    return after.low() > before.high()
        ? after.low() - before.high()
        : Math.min(0, after.high() - before.low());
  }

  private static boolean matters(String unit, double size, double from) {
    if (unit.equals("bytes")) {
      return Math.abs(size) > BYTES_THAT_MATTER;
    }
    double floor = MICROS_IN.containsKey(unit) ? MICROS_THAT_MATTER / MICROS_IN.get(unit) : 0;
    // Against the smaller figure, so that the order of the sides does not decide.
    double smaller = Math.min(Math.abs(from), Math.abs(from + size));
    return Math.abs(size) > Math.max(floor, SHARE_THAT_MATTERS * smaller);
  }

  Kind kind(double corrected) {
    if (!matters || corrected >= RISK) {
      return doubt.isEmpty() ? Kind.SAME : Kind.NOT_COMPARABLE;
    }
    if (MICROS_IN.containsKey(before.unit()) || before.unit().endsWith("/s")) {
      return (size > 0) == MICROS_IN.containsKey(before.unit()) ? Kind.SLOWER : Kind.FASTER;
    }
    return Kind.CHANGED;
  }

  String note(double corrected) {
    if (!kind(corrected).isDifference()) {
      return doubt;
    }
    String by =
        ReportWording.figure(Math.abs(size), before.unit()) + (size > 0 ? " more" : " less");
    if (before.isBound() || after.isBound()) {
      return "at least " + by;
    }
    String share =
        before.value() == 0
            ? ""
            : " (" + ReportWording.number(Math.rint(Math.abs(100 * size / before.value()))) + "%)";
    return by
        + share
        + (chance == 0
            ? ""
            : corrected < 0.001 ? ", p < 0.001" : ", p = " + ReportWording.number(corrected));
  }
}
