package orrery.suites.guard;

import orrery.fixtures.protocol.Bytes;

/** One thing that a case will do, as far as it bears on what the unit hears. */
public sealed interface PlannedStep {
  /** Bytes go out. */
  record Send(Bytes bytes) implements PlannedStep {}

  /** Commands of the kinds that a measurement sends, with parameters that it chooses only then. */
  record Samples(Bytes bytes) implements PlannedStep {}

  /** The host changes its speed. */
  record HostBaud(int baud) implements PlannedStep {}

  /** The override jumper is put in or taken out. */
  record OverrideJumper(boolean in) implements PlannedStep {}

  /** The unit is switched off and on. */
  record PowerCycle() implements PlannedStep {}
}
