package orrery.reports.picture;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Places values along one side of a plot, between round numbers. */
record PlotAxis(double low, double high, boolean logarithmic, List<Double> ticks) {
  private static final int MOST_TICKS = 6;

  /** An axis for these values: logarithmic if that is allowed and they span a wide range. */
  static PlotAxis over(DoubleSummaryStatistics values, boolean mayBeLogarithmic) {
    double min = values.getMin();
    double max = values.getMax();
    if (mayBeLogarithmic && min > 0 && max / min > 20) {
      return logarithmic(min / 1.3, max * 1.3);
    }
    double span =
        max > min ? Math.max(max - min, Math.abs(max) / 1e5) : max == 0 ? 1 : Math.abs(max) / 5;
    double power = Math.pow(10, Math.floor(Math.log10(span / MOST_TICKS)));
    double step =
        power
            * Stream.of(1, 2, 5)
                .filter(n -> span / (n * power) < MOST_TICKS)
                .findFirst()
                .orElse(10);
    long first = (long) Math.floor(min / step) - (min == max && min != 0 ? 1 : 0);
    long last = (long) Math.ceil(max / step) + (min == max ? 1 : 0);
    List<Double> ticks = new ArrayList<>();
    for (long n = first; n <= last && ticks.size() < 2 * MOST_TICKS; n++) {
      ticks.add(n * step);
    }
    return new PlotAxis(first * step, last * step, false, ticks);
  }

  private static PlotAxis logarithmic(double low, double high) {
    List<Integer> multiples = high / low > 300 ? List.of(1) : List.of(1, 2, 5);
    List<Double> ticks = new ArrayList<>();
    for (double power = Math.pow(10, Math.floor(Math.log10(low)));
        power > 0 && power < high;
        power *= 10) {
      for (int multiple : multiples) {
        ticks.add(multiple * power);
      }
    }
    ticks.removeIf(tick -> tick < low || tick > high);
    return new PlotAxis(low, high, true, ticks);
  }

  /** A tick's value, with enough digits to tell it from its neighbours on a narrow axis. */
  static String label(double tick) {
    return new DecimalFormat("#,##0.########", DecimalFormatSymbols.getInstance(Locale.ROOT))
        .format(tick);
  }

  /** How far along a value lies, from 0 to 1. */
  double share(double value) {
    return logarithmic
        ? Math.log(value / low) / Math.log(high / low)
        : (value - low) / (high - low);
  }
}
