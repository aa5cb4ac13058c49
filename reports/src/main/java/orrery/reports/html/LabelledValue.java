package orrery.reports.html;

import java.util.List;
import java.util.stream.IntStream;

/** A name and its value, for a small table. */
record LabelledValue(String name, String value) {
  /** The facts that have a value, from names and values in turn. */
  static List<LabelledValue> list(String... pairs) {
    return IntStream.range(0, pairs.length / 2)
        .mapToObj(i -> new LabelledValue(pairs[2 * i], pairs[2 * i + 1]))
        .filter(fact -> !fact.value().isEmpty())
        .toList();
  }
}
