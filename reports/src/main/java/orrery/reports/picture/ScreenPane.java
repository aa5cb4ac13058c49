package orrery.reports.picture;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.reports.record.Check;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CheckPairs;
import orrery.reports.summary.ReportWording;

/**
 * One of the pictures of a screen check: a drawing, or else a photograph.
 *
 * @param photo a PNG in Base64, or empty
 */
public record ScreenPane(String caption, String svg, String photo) {
  /**
   * What was expected, what the emulator showed, the photograph, and what the unit showed. Where
   * the rig read no screen there is no picture of the unit's, and the emulator's is captioned as
   * its own.
   */
  public static List<ScreenPane> of(Unit unit, Check check, @Nullable Check reference) {
    Check.Pictures pictures = check.pictures();
    if (pictures == null) {
      return List.of();
    }
    Glass glass = unit.glass();
    Screen expected = pictures.expected();
    Screen seen = pictures.seen();
    Screen emulated = reference == null ? null : reference.seen().orElse(null);
    List<ScreenPane> panes = new ArrayList<>();
    if (asksForAnything(expected)
        && (check.verdict() != Verdict.PASS || seen == null || unit.rig().real())) {
      panes.add(
          drawn("expected", GlassPicture.svg(glass, expected, seen == null ? expected : seen)));
    }
    if (emulated != null) {
      panes.add(drawn("emulator", GlassPicture.svg(glass, emulated, expected)));
    }
    if (!pictures.photo().isEmpty()) {
      panes.add(new ScreenPane("photograph, straightened", "", pictures.photo()));
    }
    if (seen != null) {
      Screen against = seen;
      if (expected.match(seen) == Match.DIFFERS) {
        against = expected;
      } else if (emulated != null && CheckPairs.compare(glass, check, reference) == Match.DIFFERS) {
        against = emulated;
      }
      panes.add(
          drawn(caption(unit, seen, pictures.photo()), GlassPicture.svg(glass, seen, against)));
    }
    return panes;
  }

  static ScreenPane drawn(String caption, String svg) {
    return new ScreenPane(caption, svg, "");
  }

  private static String caption(Unit unit, Screen seen, String photo) {
    if (seen.dots().allUnknown()) {
      return ReportWording.side(unit) + ", read as text only";
    }
    return ReportWording.side(unit) + (photo.isEmpty() ? "" : ", dots read");
  }

  private static boolean asksForAnything(Screen expected) {
    return !expected.dots().allUnknown()
        || String.join("", expected.rows()).chars().anyMatch(cell -> cell != Screen.UNKNOWN);
  }
}
