package orrery.suites.session;

import java.util.Optional;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.protocol.Bytes;
import orrery.rigs.rig.ScreenSense;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.link.UnitLink;

/**
 * Finds how wide a graphic unit's supplied font is. The manual leaves that open, yet it decides
 * which x-space the cases must set and put back.
 */
final class SuppliedFont {
  private static final String METRICS = "set-metrics";
  private static final String SAMPLE = "HHHH";
  private static final Question WIDTH = Question.SUPPLIED_FONT_WIDTH;

  private final UnitLink link;
  private Optional<Profile> found = Optional.empty();

  SuppliedFont(UnitLink link) {
    this.link = link;
  }

  /** The profile, with the unit's own reading once that has been seen. */
  Profile profile() {
    return found.orElse(link.profile());
  }

  /**
   * Looks at a prepared unit, and tells whether anything was sent. A unit may store its metrics, so
   * this is done only for a case that sets them anyway.
   */
  boolean lookBefore(HazardAnalysis next) {
    Optional<ScreenSense> eye = link.rig().senses().screen();
    if (found.isPresent() || eye.isEmpty() || !next.toUndo().contains(METRICS)) {
      return false;
    }
    link.note("finding the x-space at which the supplied font steps 6 dots");
    Profile given = link.profile();
    // A person cannot be asked what is there, and gets the profile's x-space.
    if (show(given, eye.get()).map(SuppliedFont::isOnTheGrid).orElse(true)) {
      found = Optional.of(given);
      return true;
    }
    String reading = given.reads(WIDTH, "five") ? "six" : "five";
    Profile other = given.with("readings: {" + WIDTH.id() + ": " + reading + "}");
    found = show(other, eye.get()).filter(SuppliedFont::isOnTheGrid).map(any -> other);
    link.send(metrics(profile()));
    return true;
  }

  private Optional<Screen> show(Profile profile, ScreenSense eye) {
    link.send(metrics(profile).plus(profile.commands().bytes("clear")).plus(Bytes.text(SAMPLE)));
    link.settle();
    return eye.read(profile.glass());
  }

  private static Bytes metrics(Profile profile) {
    return profile.commands().named(METRICS).orElseThrow().undo();
  }

  private static boolean isOnTheGrid(Screen screen) {
    return screen.rows().get(0).startsWith(SAMPLE);
  }
}
