package orrery.rigs.camera.source;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Gives frames that were exposed after the screen was last changed. */
public interface FrameSource extends AutoCloseable {
  /** How a frame compares with the one that the look before it ended on. */
  enum Change {
    CHANGED,
    /** The same, and as expected. */
    NONE_NEEDED,
    /** The same, though something else is expected. */
    STILL_DUE,
    UNKNOWN
  }

  /**
   * Gets ready for a unit.
   *
   * @param fill covers the unit's screen with text
   * @param clears ways to empty it again, the quickest first
   */
  default void prepare(Runnable fill, List<Runnable> clears) {}

  /** The first frame of a look. All bytes have been sent, and the unit has carried them out. */
  CameraFrame first(Function<CameraFrame, Change> comparison);

  /** A later frame. */
  CameraFrame next();

  /** Ends a look, in which the glass was at rest from the frame that arrived at this moment. */
  default void restedAt(long arrival) {}

  /** For how long frames must agree before glass whose dots are half lit counts as still. */
  default Duration stillFor() {
    return Duration.ZERO;
  }

  /** For how long a cell must stay the same before it is known not to blink. */
  default Duration watchFor(Duration blink) {
    return blink;
  }

  @Override
  default void close() {}
}
