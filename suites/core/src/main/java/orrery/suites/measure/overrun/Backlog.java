package orrery.suites.measure.overrun;

import java.util.stream.IntStream;

/**
 * How a buffer fills while one command arrives again and again, back to back, faster than the unit
 * carries it out. A command leaves the buffer when the unit takes it up. Times are in nanoseconds.
 *
 * @param size the command's length in bytes
 * @param each how long the unit takes over one
 * @param wire how long one byte takes to arrive
 */
record Backlog(int size, double each, double wire) {
  /** How many bytes wait in the buffer when byte number {@code count}, from 1, has arrived. */
  int after(int count) {
    if (count <= size) {
      return 0;
    }
    double taken = size * (Math.floor((count - size) * wire / each) + 1);
    return (int) Math.max(0, count - taken);
  }

  /** The most that wait at any moment of a burst. */
  int peak(int length) {
    return IntStream.rangeClosed(1, length).map(this::after).max().orElse(0);
  }

  /** How many bytes of a burst arrive to leave at least so many waiting. */
  long arrivalsAt(int level, int length) {
    return IntStream.rangeClosed(1, length).filter(count -> after(count) >= level).count();
  }

  /** When, from a burst's start, the unit takes up the command that holds byte {@code count}. */
  long takesUp(int count) {
    int before = Math.max(0, count - 1) / size;
    return (long) (size * wire + before * Math.max(each, size * wire));
  }
}
