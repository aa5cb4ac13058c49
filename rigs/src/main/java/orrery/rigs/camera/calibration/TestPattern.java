package orrery.rigs.camera.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;

/**
 * A picture that calibration puts on the module, with volatile commands alone.
 *
 * @param bytes in pieces that each fit a module's buffer
 */
public record TestPattern(List<Bytes> bytes, Dots dots) {
  private static final int MARKER_SLOTS = 6;

  /** Whether a model has the commands that the patterns are drawn with. */
  public static boolean suits(Profile profile) {
    Stream<String> needed =
        profile.glass().graphic()
            ? Stream.of("clear", "solid-rectangle")
            : Stream.of("clear", "define-char", "set-cursor");
    return needed.allMatch(name -> harmless(profile, name).isPresent());
  }

  /** A command, if the model has it and it leaves nothing behind. */
  static Optional<Command> harmless(Profile profile, String name) {
    return profile.commands().named(name).filter(command -> command.hazard() == Hazard.VOLATILE);
  }

  /** Clears the screen, and then blanks it in another way, for a unit that ignores the first. */
  public static TestPattern allOff(Profile profile) {
    Glass glass = profile.glass();
    List<Bytes> bytes = new ArrayList<>(cleared(profile).bytes);
    if (glass.graphic()) {
      bytes.add(
          profile
              .commands()
              .bytes("solid-rectangle", 0, 0, 0, glass.width() - 1, glass.height() - 1));
    } else {
      bytes.addAll(rows(glass, () -> ' '));
      bytes.addAll(cleared(profile).bytes);
    }
    return new TestPattern(bytes, cleared(profile).dots);
  }

  private static TestPattern cleared(Profile profile) {
    Glass glass = profile.glass();
    return new TestPattern(
        List.of(profile.commands().bytes("clear")),
        Dots.filled(glass.width(), glass.height(), Dot.OFF));
  }

  /** Letters that are the same in all usual fonts, in every cell but the last, which may scroll. */
  public static List<Bytes> text(Profile profile) {
    String letters = "BEFGHKLPR245";
    Random random = new Random(3);
    List<Bytes> bytes = new ArrayList<>(cleared(profile).bytes);
    harmless(profile, "home").ifPresent(home -> bytes.add(home.with()));
    bytes.addAll(rows(profile.glass(), () -> letters.charAt(random.nextInt(letters.length()))));
    Bytes last = bytes.remove(bytes.size() - 1);
    bytes.add(Bytes.copyOf(Arrays.copyOf(last.toArray(), last.size() - 1)));
    return bytes;
  }

  private static List<Bytes> rows(Glass glass, IntSupplier character) {
    return Stream.generate(
            () -> Bytes.of(IntStream.generate(character).limit(glass.columns()).toArray()))
        .limit(glass.rows())
        .toList();
  }

  public static TestPattern allOn(Profile profile) {
    Glass glass = profile.glass();
    if (glass.graphic()) {
      return cleared(profile).withBox(profile, 0, 0, glass.width(), glass.height());
    }
    return cells(profile, List.of(Dots.filled(glass.cellWidth(), glass.cellHeight(), Dot.ON)));
  }

  /** Fine detail that looks unlike itself when it is shifted or turned. */
  public static TestPattern markers(Profile profile) {
    Glass glass = profile.glass();
    Random random = new Random(1);
    if (!glass.graphic()) {
      return cells(
          profile,
          Stream.generate(
                  () ->
                      Dots.paint(
                          glass.cellWidth(),
                          glass.cellHeight(),
                          (x, y) -> Dot.of(random.nextBoolean())))
              .limit(MARKER_SLOTS)
              .toList());
    }
    TestPattern pattern = cleared(profile);
    for (int x = 0; x < glass.width(); x += 2 + random.nextInt(3)) {
      int top = random.nextInt(glass.height() / 3 + 1);
      pattern =
          pattern.withBox(profile, x, top, 1, glass.height() - Math.max(top, glass.height() / 3));
    }
    for (int y = 0; y < glass.height(); y += 2 + random.nextInt(2)) {
      int left = random.nextInt(glass.width() / 3 + 1);
      pattern =
          pattern.withBox(profile, left, y, glass.width() - Math.max(left, glass.width() / 3), 1);
    }
    return pattern;
  }

  private TestPattern withBox(Profile profile, int x, int y, int width, int height) {
    List<Bytes> more = new ArrayList<>(bytes);
    more.add(
        profile.commands().bytes("solid-rectangle", 0xFF, x, y, x + width - 1, y + height - 1));
    return new TestPattern(more, dots.with(x, y, Dots.filled(width, height, Dot.ON)));
  }

  /** Fills every cell with one of these custom characters. */
  private static TestPattern cells(Profile profile, List<Dots> shapes) {
    List<Bytes> bytes = new ArrayList<>();
    // With scrolling on, the last cell would push the first row out.
    harmless(profile, "scroll-off").ifPresent(command -> bytes.add(command.with()));
    for (int slot = 0; slot < shapes.size(); slot++) {
      IntStream rows =
          shapes.get(slot).rows().stream()
              .mapToInt(row -> Integer.parseInt(row.replace('#', '1').replace('.', '0'), 2));
      bytes.add(
          profile
              .commands()
              .bytes("define-char", IntStream.concat(IntStream.of(slot), rows).toArray()));
    }
    Glass glass = profile.glass();
    Random random = new Random(2);
    int[][] slots = new int[glass.rows()][];
    for (int row = 0; row < slots.length; row++) {
      slots[row] =
          IntStream.generate(() -> random.nextInt(shapes.size())).limit(glass.columns()).toArray();
      bytes.add(profile.commands().bytes("set-cursor", 1, row + 1).plus(Bytes.of(slots[row])));
    }
    int width = glass.cellWidth();
    int height = glass.cellHeight();
    return new TestPattern(
        bytes,
        Dots.paint(
            glass.width(),
            glass.height(),
            (x, y) -> shapes.get(slots[y / height][x / width]).at(x % width, y % height)));
  }
}
