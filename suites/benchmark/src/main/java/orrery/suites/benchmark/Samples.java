package orrery.suites.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Repeated measurements of one thing. */
final class Samples {
  private final List<Double> values = new ArrayList<>();

  static double msSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }

  /** How many milliseconds some work takes, so many times over. */
  static Samples timing(int times, Runnable work) {
    Samples ms = new Samples();
    for (int i = 0; i < times; i++) {
      long start = System.nanoTime();
      work.run();
      ms.add(msSince(start));
    }
    return ms;
  }

  void add(double value) {
    values.add(value);
  }

  double median() {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  double least() {
    return Collections.min(values);
  }

  double most() {
    return Collections.max(values);
  }
}
