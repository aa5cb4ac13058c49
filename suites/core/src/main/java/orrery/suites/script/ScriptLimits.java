package orrery.suites.script;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.input.BadInput;

/**
 * What the scripts of one run may add up to, over all its models, so that the run and its reports
 * fit a heap of 512 MB. Pass the same one for every script of a run.
 */
public final class ScriptLimits {
  /** Something that is counted, and the most of it. */
  enum Measure {
    CASES(5_000, "cases"),
    LINES(250_000, "lines once loops are unrolled"),
    CHARACTERS(8 << 20, "characters once loops are unrolled"),
    BYTES(4 << 20, "bytes sent or expected"),
    SCREENS(10_000, "checks of the screen, where one of dots counts as three"),
    MINUTES(525_600, "minutes of waiting");

    final long most;
    private final String what;

    Measure(long most, String what) {
      this.most = most;
      this.what = what;
    }
  }

  /** Ends the reading of a script at once, where a {@link BadInput} would end only a line. */
  static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Exceeded(String message) {
      super(message);
    }
  }

  // The dots of a 40 × 4 display. A check of a larger screen counts as several.
  private static final int USUAL_DOTS = 200 * 32;

  private final Map<Measure, Long> spent = new EnumMap<>(Measure.class);
  private final boolean enforced;
  private ScriptLine line = new ScriptLine("", 0, "");

  /** The limits of a run that has read no script yet. */
  public ScriptLimits() {
    this(true);
  }

  private ScriptLimits(boolean enforced) {
    this.enforced = enforced;
  }

  /** For the built-in scripts, whose size no user controls. */
  static ScriptLimits none() {
    return new ScriptLimits(false);
  }

  /** Names the line that is blamed for what is spent next. */
  void at(ScriptLine current) {
    line = current;
  }

  void spend(Measure measure, long amount) {
    require(measure, amount);
    spent.merge(measure, amount, Long::sum);
  }

  /** Throws {@link Exceeded} unless so much is left. */
  void require(Measure measure, long amount) {
    if (enforced && amount > measure.most - spent.getOrDefault(measure, 0L)) {
      throw new Exceeded(
          String.format(
              Locale.ROOT,
              "%s: This is too large. A run may have %,d %s, over all its scripts and models.",
              line.place(),
              measure.most,
              measure.what));
    }
  }

  /** A check of dots keeps them in words as well as in pictures, and so counts as three. */
  void look(Glass glass, boolean ofDots) {
    int screens = (glass.width() * glass.height() + USUAL_DOTS - 1) / USUAL_DOTS;
    spend(Measure.SCREENS, ofDots ? 3 * screens : screens);
  }

  void waits(Duration duration) {
    spend(Measure.MINUTES, duration.toMinutes());
  }
}
