package orrery.rigs.rig;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Bytes;

/** Sees the glass. */
public interface ScreenSense {
  /** The outcome of one look. */
  sealed interface Sight {}

  /** What an instrument read, and the straightened photograph as a PNG, or no bytes. */
  record Seen(Screen screen, Bytes photo) implements Sight {}

  /** A person's word on whether the glass shows what was expected. */
  record Judged(Match match) implements Sight {}

  /**
   * Looks once the picture has settled.
   *
   * @param expected what should be there, to show to a person or to decide whether to watch for a
   *     blinking cursor. It never colours what is read.
   */
  Sight look(Screen expected);

  /** As {@link #look}, when the block cursor has not been switched on, which may save time. */
  default Sight lookWithBlockOff(Screen expected) {
    return look(expected);
  }

  /**
   * What is on the glass once it has settled. Nobody is asked, so it can be called many times;
   * nothing from a sense that can only judge a picture.
   */
  default Optional<Screen> read(Glass glass) {
    return look(Screen.unknown(glass)) instanceof Seen seen
        ? Optional.of(seen.screen())
        : Optional.empty();
  }

  /** Whether what it sees includes the single dots. */
  default boolean reportsDots() {
    return true;
  }

  /**
   * Called before a unit's first case. A camera shows its own patterns with {@code show}.
   *
   * @return a sentence for each thing that the unit was seen to do wrongly meanwhile
   */
  default List<String> calibrate(Consumer<Bytes> show) {
    return List.of();
  }
}
