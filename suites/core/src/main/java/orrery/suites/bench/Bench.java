package orrery.suites.bench;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.I2cAddress;
import orrery.fixtures.protocol.Token;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.rigs.rig.Rig;

/**
 * What a running case acts and records through. All that passes through it goes into the
 * transcript.
 */
public interface Bench {
  /** What came back, and how long after the last byte sent it was complete. */
  record Reply(Bytes bytes, long afterNanos) {}

  Profile profile();

  /** The rig, for raw and exactly timed work. Its link and controls are tapped and guarded. */
  Rig rig();

  /** The run's seed, mixed with the case's id. */
  long seed();

  /** Whether this rig has the reply sense for queries. */
  boolean canAsk();

  /** What this unit answered to a query, by command name, before the first case; or no bytes. */
  Bytes known(String query);

  /** The unit's I²C address as the host now has it. */
  I2cAddress address();

  /** Talks to this I²C address from now on. */
  void address(I2cAddress address);

  /** Sends on either link, at a pace that a sound unit keeps up with. False if I²C refused it. */
  boolean send(Bytes bytes);

  /**
   * Checks and journals a stored command now, which would otherwise be done as it goes out and
   * spoil its timing. Ends the case as skipped if the way back from it is not shown on this rig.
   */
  void aboutToStore(Bytes command);

  /** What these bytes would mean to the unit, were they sent next. */
  List<Token> meaning(Bytes bytes);

  /** Reads up to so many bytes on either link, giving a sound unit ample time. */
  Reply receive(int count);

  /** As {@link #receive(int)}, allowing only so long after the last byte has left. */
  Reply receive(int count, Duration within);

  /** Waits until the unit should have carried out all that was sent. */
  void settle();

  /** As {@link #settle}, with no margin: it keeps the pace where nothing is to be observed. */
  void pace();

  /** Notes that the unit has answered the last thing sent, so that no work is left to wait for. */
  void caughtUp();

  /** After lost or misframed bytes: ends any half command and discards replies. False if mute. */
  boolean resynchronise();

  /** Asks for the type until the unit answers, or for so long. It is safe at any speed. */
  void awaitAnswer(Duration atMost);

  /** Looks for the unit at each speed it may have, and stays at the one that answers. */
  OptionalInt findSpeed();

  /** Switches the power off and on, and waits until the unit is up. Needs {@code POWER}. */
  void powerCycle();

  void add(Check check);

  void add(Reading reading);

  void add(Measurement measurement);

  /** Puts an event into the transcript. */
  void note(String event);

  /** Ends the case as skipped, for a lack that shows only now, such as a speed the port lacks. */
  RuntimeException skip(String reason);
}
