package orrery.rigs.screen;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.Clock;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.screen.DotReader.Blink;

/** The screen of an emulator or a simulator, which hands it over as text or as dots. */
public final class DumpedScreen implements ScreenSense {
  private static final Duration BETWEEN_READINGS = Duration.ofMillis(20);

  private final DumpSource source;
  private final Duration settle;
  private final Duration blink;
  private final Glass glass;
  private final DotReader reader;
  private final boolean hasBlockCursor;
  private final Clock clock;

  /**
   * Reads nothing yet.
   *
   * @param settle how long the dump takes to follow a change
   * @param blink the longest that one blink of the block cursor lasts; zero if the dots do not show
   *     the cursors
   */
  public DumpedScreen(
      DumpSource source, Duration settle, Duration blink, Profile profile, Clock clock) {
    this.source = source;
    this.settle = settle;
    this.blink = blink;
    this.glass = profile.glass();
    this.reader = new DotReader(profile);
    this.hasBlockCursor = profile.commands().has("block-on");
    this.clock = clock;
  }

  @Override
  public Seen look(Screen expected) {
    clock.sleep(settle);
    ScreenDump dump = steady();
    Screen screen =
        dump instanceof ScreenDump.AsText text
            ? new Screen(Screen.unknown(glass).dots(), text.rows(), null, null)
            : watch(((ScreenDump.AsDots) dump).dots(), expected);
    return new Seen(screen, Bytes.EMPTY);
  }

  @Override
  public boolean reportsDots() {
    return steady() instanceof ScreenDump.AsDots;
  }

  /** The first whole dump that is read twice running. */
  private ScreenDump steady() {
    long deadline = clock.nanos() + source.timeout().toNanos();
    ScreenDump before = dump();
    while (true) {
      clock.sleep(BETWEEN_READINGS);
      ScreenDump now = dump();
      if (now.equals(before) && !(now instanceof ScreenDump.Misshapen)) {
        return now;
      }
      if (clock.nanos() > deadline) {
        throw failure(now);
      }
      before = now;
    }
  }

  private ScreenDump dump() {
    return ScreenDump.parse(source.text(), glass);
  }

  private RigFailure failure(ScreenDump last) {
    String waited = Quantities.show(source.timeout());
    if (last instanceof ScreenDump.Misshapen odd) {
      return new RigFailure(
          ("%s gave no whole screen within %s: %s. This model's screen is %d lines of %d"
                  + " characters, or %d lines of %d dots (# and .).")
              .formatted(
                  source,
                  waited,
                  source.whyEmpty().orElse("it holds " + odd.found()),
                  glass.rows(),
                  glass.columns(),
                  glass.height(),
                  glass.width()));
    }
    return new RigFailure(
        "%s kept changing for %s, though nothing was sent to the unit.".formatted(source, waited));
  }

  /** Reads the dots, and watches them for a blink if a cursor is asked for or may be showing. */
  private Screen watch(Dots first, Screen expected) {
    boolean mayBlink =
        expected.cursor() != null
            || Cell.all(glass).stream().anyMatch(cell -> isSolid(cell, first));
    if (blink.isZero() || !hasBlockCursor || !mayBlink) {
      Blink known = blink.isZero() || hasBlockCursor ? Blink.NOT_WATCHED : Blink.NONE;
      return reader.read(first, DotSet.NONE, known, expected);
    }
    List<Dots> phases = new ArrayList<>(List.of(first));
    long end = clock.nanos() + blink.toNanos();
    // A blink has two changes. One alone is a screen that was drawn late.
    while (phases.size() < 3 && clock.nanos() < end + (phases.size() - 1) * blink.toNanos()) {
      if (steady() instanceof ScreenDump.AsDots now
          && !now.dots().equals(phases.get(phases.size() - 1))) {
        phases.add(now.dots());
      }
    }
    Dots last = phases.get(phases.size() - 1);
    if (phases.size() < 3) {
      return reader.read(last, DotSet.NONE, Blink.NONE, expected);
    }
    Dots other = phases.get(1);
    List<Cell> changing =
        Cell.all(glass).stream().filter(cell -> !cell.of(last).equals(cell.of(other))).toList();
    Cell cell = changing.get(0);
    if (changing.size() == 1 && last.equals(first) && isSolid(cell, last) != isSolid(cell, other)) {
      return reader.read(isSolid(cell, last) ? other : last, DotSet.NONE, Blink.at(cell), expected);
    }
    Dots agreed =
        Dots.paint(
            glass.width(),
            glass.height(),
            (x, y) -> last.at(x, y) == other.at(x, y) ? last.at(x, y) : Dot.UNKNOWN);
    return reader.read(agreed, DotSet.NONE, Blink.NOT_WATCHED, expected);
  }

  // The bottom row is the underline's, and some display controllers leave it out of the block.
  private static boolean isSolid(Cell cell, Dots dots) {
    return !cell.of(dots).crop(0, 0, cell.width(), cell.height() - 1).has(Dot.OFF);
  }
}
