package orrery.rigs.capture;

import java.util.Arrays;
import java.util.List;

/** Something odd that a decoder may meet any number of times, and reports once. */
final class Oddity {
  private final String what;
  private long count;
  private long firstNanos;

  Oddity(String what) {
    this.what = what;
  }

  void at(long nanos) {
    firstNanos = count++ == 0 ? nanos : firstNanos;
  }

  /** A sentence for each that happened. */
  static List<String> notes(Oddity... all) {
    return Arrays.stream(all).filter(each -> each.count > 0).map(Oddity::note).toList();
  }

  private String note() {
    String when = count == 1 ? ": once, at " : ": " + count + " times, first at ";
    return what + when + EventText.micros(firstNanos) + " µs.";
  }
}
