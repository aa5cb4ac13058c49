package orrery.suites.benchmark;

import java.util.Locale;

/**
 * One line of the benchmark.
 *
 * @param beside the floor or baseline, and how the figure compares with it
 */
record BenchmarkResult(String what, String measured, String beside, String target, boolean met) {
  private static final double ABOUT_TEN = 12;

  /** The time that ten times the work took. */
  static BenchmarkResult tenfold(String what, int fewer, double smallMs, double largeMs) {
    return new BenchmarkResult(
        format("%,d %s", 10 * fewer, what),
        time(largeMs),
        format("%.1f x the %s of %,d", largeMs / smallMs, time(smallMs), fewer),
        format("about 10 x (at most %.0f)", ABOUT_TEN),
        largeMs <= ABOUT_TEN * smallMs);
  }

  /** This figure with a limit on its time added to its target. */
  BenchmarkResult within(double ms, int seconds) {
    return new BenchmarkResult(
        what, measured, beside, target + " and " + seconds + " s", met && ms <= seconds * 1000);
  }

  static String time(double ms) {
    return format(ms < 10 ? "%.1f ms" : "%,.0f ms", ms);
  }

  static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  String inWords() {
    return format(
        "%-6s %s\n       %s; %s; target %s",
        met ? "met" : "MISSED", what, measured, beside, target);
  }
}
