package orrery.rigs.capture;

import java.io.IOException;
import java.util.List;

/** A capture file whose header has been read. Its time is counted in ticks. */
interface CaptureFormat {
  /** No time in a capture may lie further from zero, in nanoseconds: about 36 years. */
  long LATEST = 1L << 60;

  /** The end of a capture whose last entry is a change, so that it does not say when it ended. */
  long OPEN_END = Long.MAX_VALUE;

  /**
   * A channel's name.
   *
   * @param path the name with its scopes, if the format has any
   * @param source what {@link #scan} knows it by, the same for two names of one signal
   */
  record Channel(String name, String path, int source) {
    /** The source of a channel that holds voltages and not levels. */
    static final int ANALOG = -1;
  }

  /** Takes the first levels, and then each change. */
  interface LevelSink {
    /**
     * Takes the levels from a tick on, and says whether to go on.
     *
     * @param levels bit N is the level of the Nth channel that was asked for
     */
    boolean accept(long tick, int levels);
  }

  /** The file breaks its format. The message is the cause, without the file's name. */
  final class Damaged extends IOException {
    private static final long serialVersionUID = 1L;

    Damaged(String cause) {
      super(cause);
    }
  }

  List<Channel> channels();

  /** Zero if the file does not say. */
  double ticksPerSecond();

  /** Whether a tick is a sample, and not merely the unit in which times are written. */
  boolean isSampled();

  /** Plays the levels of one or two channels, and gives the tick after the capture's last. */
  long scan(int[] sources, LevelSink sink) throws IOException;
}
