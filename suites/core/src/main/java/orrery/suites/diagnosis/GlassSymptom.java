package orrery.suites.diagnosis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.fault.Suspect;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.summary.ScreenDifference;

/** Dots that were in one state on every screen of a run, though a check asked for the other. */
final class GlassSymptom {
  private static final int MOST_SEEDED = 24;
  private static final int MOST_NAMED = 4;
  private static final int FEWEST_BLANK = 5;

  private final Evidence evidence;
  private final Glass glass;
  private final Dot state;
  private final BitSet seenOtherwise = new BitSet();
  private final BitSet asked = new BitSet();
  private final BitSet bad = new BitSet();

  private GlassSymptom(Evidence evidence, Dot state) {
    this.evidence = evidence;
    this.glass = evidence.unit().glass();
    this.state = state;
  }

  static List<Symptom> of(Evidence evidence) {
    List<Symptom> symptoms = new ArrayList<>();
    for (Dot state : List.of(Dot.OFF, Dot.ON)) {
      new GlassSymptom(evidence, state).find().ifPresent(symptoms::add);
    }
    return symptoms;
  }

  /**
   * Nothing was ever seen on the screen, which any command that draws would otherwise be blamed
   * for.
   */
  static List<Symptom> alwaysBlank(Evidence evidence) {
    List<Screen> screens = evidence.observations().flatMap(check -> check.seen().stream()).toList();
    List<CaseEvidence> witnesses =
        evidence.failed().stream()
            .filter(each -> each.failures.stream().anyMatch(check -> check.seen().isPresent()))
            .toList();
    if (witnesses.size() < FEWEST_BLANK || !screens.stream().allMatch(GlassSymptom::isBlank)) {
      return List.of();
    }
    return List.of(
        new Symptom(
            "nothing was ever seen on the screen; check the contrast, and the rig's view of it",
            Suspect.GLASS,
            List.of(),
            witnesses,
            each -> each.failedOnlyBy(Sense.SCREEN),
            List.of()));
  }

  private static boolean isBlank(Screen screen) {
    return !screen.dots().has(Dot.ON)
        && String.join("", screen.rows())
            .chars()
            .allMatch(cell -> cell == ' ' || cell == Screen.UNKNOWN);
  }

  private Optional<Symptom> find() {
    evidence
        .observations()
        .flatMap(check -> check.seen().stream())
        .forEach(seen -> seenOtherwise.or(where(seen.dots(), other())));
    List<CaseEvidence> witnesses = new ArrayList<>();
    for (CaseEvidence each : evidence.failed()) {
      if (each.failures.stream().filter(this::noteBadDots).count() > 0) {
        witnesses.add(each);
      }
    }
    if (witnesses.isEmpty()) {
      return Optional.empty();
    }
    List<String> places = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    BitSet left = (BitSet) bad.clone();
    lines(true, left, places, faults);
    lines(false, left, places, faults);
    List<String> dots =
        left.stream().mapToObj(at -> at % glass.width() + "," + at / glass.width()).toList();
    dots.forEach(dot -> faults.add("dot:" + dot));
    if (!dots.isEmpty()) {
      places.add(
          dots.size() == 1
              ? "the dot at " + dots.get(0)
              : dots.size() + " dots (" + some(dots, "; ") + ")");
    }
    String kind = state == Dot.OFF ? "dead" : "stuck";
    return Optional.of(
        new Symptom(
            "the glass is "
                + (state == Dot.OFF ? "dead" : "stuck on")
                + " in "
                + String.join(" and ", places)
                + ", counted from 0",
            Suspect.GLASS,
            List.of(),
            witnesses,
            each -> each.failures.stream().allMatch(this::differsOnlyAtBadDots),
            faults.size() > MOST_SEEDED
                ? List.of()
                : faults.stream()
                    .map(name -> Faults.suspect(evidence.profile(), kind + "-" + name))
                    .toList()));
  }

  /**
   * Whether a check blames the glass: it asked for much of the screen in the other state, most of
   * that was right, and what was wrong was never right on any screen.
   */
  private boolean noteBadDots(Check check) {
    Check.Pictures pictures = check.pictures();
    if (pictures == null || pictures.seen() == null) {
      return false;
    }
    BitSet wanted = where(pictures.expected().dots(), other());
    BitSet wrong = where(pictures.seen().dots(), state);
    wrong.and(wanted);
    boolean blames =
        !wrong.isEmpty()
            && !wrong.intersects(seenOtherwise)
            && 3 * wanted.cardinality() >= glass.width() * glass.height()
            && 2 * wrong.cardinality() <= wanted.cardinality();
    if (blames) {
      bad.or(wrong);
      wrong.or(where(pictures.seen().dots(), other()));
      asked.or(wrong);
    }
    return blames;
  }

  /** Takes out of {@code left} the rows, or columns, that are bad wherever they were made out. */
  private void lines(boolean rows, BitSet left, List<String> places, List<String> faults) {
    int length = rows ? glass.width() : glass.height();
    List<Integer> found = new ArrayList<>();
    for (int line = 0; line < (rows ? glass.height() : glass.width()); line++) {
      int first = rows ? line * glass.width() : line;
      int[] dots =
          IntStream.range(0, length)
              .map(i -> first + i * (rows ? 1 : glass.width()))
              .filter(asked::get)
              .toArray();
      if (2 * dots.length > length && IntStream.of(dots).allMatch(bad::get)) {
        IntStream.of(dots).forEach(left::clear);
        found.add(line);
        faults.add((rows ? "row:" : "column:") + line);
      }
    }
    if (!found.isEmpty()) {
      int first = found.get(0);
      int last = found.get(found.size() - 1);
      boolean band = found.size() > 2 && last - first + 1 == found.size();
      boolean textRow =
          rows && band && found.size() == glass.cellHeight() && first % found.size() == 0;
      places.add(
          (textRow ? "text row " + (first / found.size() + 1) + ", which is " : "")
              + (rows ? "dot row" : "dot column")
              + (found.size() == 1 ? " " : "s ")
              + (band
                  ? first + " to " + last
                  : some(found.stream().map(String::valueOf).toList(), ", ")));
    }
  }

  private boolean differsOnlyAtBadDots(Check check) {
    Check.Pictures pictures = check.pictures();
    if (check.sense() != Sense.SCREEN || pictures == null || pictures.seen() == null) {
      return false;
    }
    Screen expected = pictures.expected();
    Screen seen = pictures.seen();
    BitSet badCells = new BitSet();
    bad.stream().forEach(at -> badCells.set(cell(at)));
    return IntStream.range(0, glass.width() * glass.height())
        .noneMatch(
            at ->
                (!bad.get(at)
                        && ScreenDifference.dotDiffers(
                            expected, seen, at % glass.width(), at / glass.width()))
                    || (!badCells.get(cell(at))
                        && ScreenDifference.cellDiffers(
                            expected,
                            seen,
                            cell(at) % glass.columns(),
                            cell(at) / glass.columns())));
  }

  private int cell(int dot) {
    int row = Math.min(dot / glass.width() / glass.cellHeight(), glass.rows() - 1);
    return row * glass.columns()
        + Math.min(dot % glass.width() / glass.cellWidth(), glass.columns() - 1);
  }

  private Dot other() {
    return state == Dot.ON ? Dot.OFF : Dot.ON;
  }

  private BitSet where(Dots dots, Dot dot) {
    BitSet places = new BitSet();
    for (int y = 0; y < dots.height(); y++) {
      String row = dots.rows().get(y);
      for (int x = row.indexOf(dot.symbol()); x >= 0; x = row.indexOf(dot.symbol(), x + 1)) {
        places.set(y * glass.width() + x);
      }
    }
    return places;
  }

  private static String some(List<String> all, String between) {
    return all.size() <= MOST_NAMED + 1
        ? String.join(between, all)
        : all.stream()
            .limit(MOST_NAMED)
            .collect(
                Collectors.joining(between, "", " and " + (all.size() - MOST_NAMED) + " more"));
  }
}
