package orrery.rigs.person;

import java.util.Optional;
import java.util.function.IntPredicate;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.rigs.rig.BacklightSense;
import orrery.rigs.rig.GpoSense;
import orrery.rigs.rig.Operator;
import orrery.rigs.rig.ScreenSense;
import orrery.rigs.rig.Switch;

/** The senses and controls that an operator can stand in for. */
public final class Person {
  private final Operator operator;

  public Person(Operator operator) {
    this.operator = operator;
  }

  /** A control that is worked by hand, on one instruction or the other. */
  public Switch control(String toOn, String toOff) {
    return on -> operator.instruct(on ? toOn : toOff);
  }

  /** Asks about those outputs that have a lamp or a meter on them. */
  public GpoSense gpo(IntPredicate visible, Glass glass) {
    return new GpoSense() {
      @Override
      public Optional<Boolean> isOn(int number) {
        return Optional.empty();
      }

      @Override
      public Optional<Boolean> ask(int number) {
        return visible.test(number)
            ? yesOrNo("Is GPO " + number + " on?", glass)
            : Optional.empty();
      }
    };
  }

  public BacklightSense backlight(Glass glass) {
    boolean glows = glass.look() == Glass.Look.FLUORESCENT;
    return new BacklightSense() {
      @Override
      public Optional<Boolean> isOn() {
        return Optional.empty();
      }

      @Override
      public Optional<Boolean> ask() {
        return yesOrNo(glows ? "Is the display lit?" : "Is the backlight on?", glass);
      }
    };
  }

  public ScreenSense screen(Glass glass) {
    return new ScreenSense() {
      @Override
      public Sight look(Screen expected) {
        // Nobody can tell a contrast of 128 from one of 130, so a yes must not pass it.
        Screen visible = new Screen(expected.dots(), expected.rows(), expected.cursor(), null);
        Match match =
            visible.equals(Screen.unknown(glass))
                ? Match.UNSURE
                : operator.ask("Does the display show this?", glass, Optional.of(visible));
        return new Judged(expected.contrast() == null ? match : match.and(Match.UNSURE));
      }

      @Override
      public boolean reportsDots() {
        return false;
      }
    };
  }

  private Optional<Boolean> yesOrNo(String question, Glass glass) {
    Match answer = operator.ask(question, glass, Optional.empty());
    return answer == Match.UNSURE ? Optional.empty() : Optional.of(answer == Match.HOLDS);
  }
}
