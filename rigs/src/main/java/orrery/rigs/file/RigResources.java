package orrery.rigs.file;

import java.util.ArrayDeque;
import java.util.Deque;
import orrery.rigs.gpio.GpioLines;
import orrery.rigs.person.Person;
import orrery.rigs.rig.Clock;

/** What a rig is opened with, and all that has been taken for it so far. */
final class RigResources {
  private final Deque<Runnable> toRelease = new ArrayDeque<>();
  private final Clock clock;
  private final GpioLines lines;
  private final Person person;

  RigResources(Clock clock, GpioLines lines, Person person) {
    this.clock = clock;
    this.lines = lines;
    this.person = person;
  }

  Clock clock() {
    return clock;
  }

  GpioLines lines() {
    return lines;
  }

  Person person() {
    return person;
  }

  GpioLines.Line hold(GpioLines.Line line) {
    onRelease(line::close);
    return line;
  }

  synchronized void onRelease(Runnable step) {
    toRelease.push(step);
  }

  /** A part of this fitting that is released after whatever is taken from now on. */
  RigResources nested() {
    RigResources part = new RigResources(clock, lines, person);
    onRelease(part::release);
    return part;
  }

  /** Lets go of everything, the last first, even if some of it fails. */
  synchronized void release() {
    if (!toRelease.isEmpty()) {
      try {
        toRelease.pop().run();
      } finally {
        release();
      }
    }
  }
}
