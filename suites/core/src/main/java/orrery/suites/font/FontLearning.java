package orrery.suites.font;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.output.YamlText;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.RigFailure;
import orrery.rigs.rig.ScreenSense;
import orrery.suites.bench.Bench;
import orrery.suites.measure.common.Procedure;
import orrery.suites.session.Session;
import orrery.suites.session.SessionPolicy;

/** Shows every character twice, in two different cells, and keeps the dots that are seen. */
public final class FontLearning {
  private final Profile profile;
  private final Glass glass;
  private final List<Integer> codes =
      IntStream.rangeClosed('!', CellFont.BLOCK)
          .filter(code -> code != Command.PREFIX)
          .boxed()
          .toList();
  private final Map<Integer, Dots> glyphs = new TreeMap<>();

  private FontLearning(Profile profile) {
    this.profile = profile;
    this.glass = profile.glass();
  }

  /**
   * The text of a profile file that holds the unit's glyphs.
   *
   * @throws BadInput if the rig has no instrument that sees the screen
   * @throws RigFailure if a glyph could not be made out
   */
  public static String learn(Rig rig, Profile profile) {
    if (rig.senses().screen().filter(ScreenSense::reportsDots).isEmpty()) {
      throw new BadInput(
          "A font is learned from the dots on the screen. Give --rig and a rig file with a camera, or with a screen file of dots.");
    }
    FontLearning lesson = new FontLearning(profile);
    try (Session session = Session.open(rig, profile, SessionPolicy.standard())) {
      CaseResult result =
          session.run(
              new Procedure("font/learn", List.of(), Set.of(), lesson.sends(), lesson::run));
      if (result.verdict() != Verdict.RECORDED) {
        throw new RigFailure("The font was not learned. " + result.reason());
      }
    }
    String base = profile.file().map(YamlText::quoted).orElse(profile.id());
    return lesson.glyphs.entrySet().stream()
        .map(
            each ->
                String.format(
                    Locale.ROOT,
                    "  0x%02X: \"%s\"\n",
                    each.getKey(),
                    String.join(" ", each.getValue().rows())))
        .collect(Collectors.joining("", "format: 1\nextends: " + base + "\nglyphs:\n", ""));
  }

  private Bytes sends() {
    return Bytes.join(codes.stream().map(code -> put(code, 0)).toList())
        .plus(profile.commands().bytes("clear"));
  }

  private void run(Bench bench) {
    // The last cell stays empty, because writing it may scroll the screen.
    int perPage = glass.columns() * glass.rows() - 2;
    for (int first = 0; first < codes.size(); first += perPage) {
      List<Integer> page = codes.subList(first, Math.min(codes.size(), first + perPage));
      Dots once = show(bench, page, 0);
      Dots again = show(bench, page, 1);
      for (int i = 0; i < page.size(); i++) {
        keep(page.get(i), cell(once, i), cell(again, i + 1));
      }
    }
    bench.add(
        Check.judged(Sense.SCREEN, true, "", "", glyphs.size() + " glyphs")
            .withVerdict(Verdict.RECORDED));
  }

  private Dots show(Bench bench, List<Integer> page, int firstCell) {
    bench.send(profile.commands().bytes("clear"));
    for (int i = 0; i < page.size(); i++) {
      bench.send(put(page.get(i), firstCell + i));
    }
    bench.settle();
    ScreenSense.Sight sight =
        bench.rig().senses().screen().orElseThrow().look(Screen.unknown(glass));
    return ((ScreenSense.Seen) sight).screen().dots();
  }

  private Bytes put(int code, int cell) {
    int column = cell % glass.columns();
    int row = cell / glass.columns();
    Bytes place =
        glass.graphic()
            ? profile
                .commands()
                .bytes("set-position", column * glass.cellWidth(), row * glass.cellHeight())
            : profile.commands().bytes("set-cursor", column + 1, row + 1);
    return place.plus(Bytes.of(code));
  }

  private Dots cell(Dots screen, int cell) {
    return screen.crop(
        cell % glass.columns() * glass.cellWidth(),
        cell / glass.columns() * glass.cellHeight(),
        glass.cellWidth(),
        glass.cellHeight());
  }

  private void keep(int code, Dots once, Dots again) {
    String name = String.format(Locale.ROOT, "Character 0x%02X", code);
    if (once.has(Dot.UNKNOWN) || again.has(Dot.UNKNOWN)) {
      throw new RigFailure(
          name
              + " has dots that were neither clearly on nor clearly off. Check the camera's focus and the light.");
    }
    if (!once.equals(again) || (code < '~' && !once.has(Dot.ON))) {
      throw new RigFailure(
          name
              + " is blank, or looks different in two cells. Learn from a unit with no faulty dot.");
    }
    if (once.with(0, 0, Dots.filled(CellFont.WIDTH, CellFont.HEIGHT, Dot.OFF)).has(Dot.ON)) {
      throw new RigFailure(name + " is larger than 5 × 8 dots, which a profile cannot hold.");
    }
    glyphs.put(code, once.crop(0, 0, CellFont.WIDTH, CellFont.HEIGHT));
  }
}
