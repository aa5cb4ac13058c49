package orrery.rigs.screen;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.model.Profile;

/** Works out the text and the cursors from a display's dots. */
public final class DotReader {
  private final Glass glass;
  private final TextReader textReader;

  /**
   * What was learned about the block cursor.
   *
   * @param watched whether a blinking cell would have been seen
   */
  public record Blink(boolean watched, Optional<Cell> cell) {
    public static final Blink NOT_WATCHED = new Blink(false, Optional.empty());
    public static final Blink NONE = new Blink(true, Optional.empty());

    public static Blink at(Cell cell) {
      return new Blink(true, Optional.of(cell));
    }
  }

  public DotReader(Profile profile) {
    glass = profile.glass();
    textReader = new TextReader(profile);
  }

  /**
   * The screen that these dots make.
   *
   * @param faulty dots that are known to be dead or stuck
   * @param expected tells only where a custom character is asked for
   */
  public Screen read(Dots dots, DotSet faulty, Blink blink, Screen expected) {
    List<String> rows = textReader.read(dots, faulty);
    return new Screen(dots, withoutSlots(rows, expected.rows()), cursor(blink, dots, rows), null);
  }

  /** Dots do not show which slot a custom character came from, so asking gets no answer. */
  private static List<String> withoutSlots(List<String> seen, List<String> expected) {
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < seen.size(); row++) {
      char[] text = seen.get(row).toCharArray();
      for (int column = 0; column < text.length; column++) {
        if (CellFont.isSlot(expected.get(row).charAt(column))) {
          text[column] = Screen.UNKNOWN;
        }
      }
      rows.add(new String(text));
    }
    return rows;
  }

  /** The cursors that show; null unless every cell that could hide one was made out. */
  private @Nullable Cursor cursor(Blink blink, Dots dots, List<String> rows) {
    if (!blink.watched()) {
      return null;
    }
    List<Cell> underlined = new ArrayList<>();
    for (Cell cell : glass.graphic() ? List.<Cell>of() : Cell.all(glass)) {
      Dots bottom = cell.of(dots).crop(0, cell.height() - 1, cell.width(), 1);
      if (!bottom.has(Dot.OFF)) {
        char symbol = rows.get(cell.row()).charAt(cell.column());
        if (bottom.has(Dot.UNKNOWN) || symbol < ' ' || symbol > '~') {
          return null;
        }
        underlined.add(cell);
      }
    }
    List<Cell> places =
        Stream.concat(underlined.stream(), blink.cell().stream()).distinct().toList();
    if (places.size() != 1) {
      return places.isEmpty() ? Cursor.NONE : null;
    }
    return new Cursor(
        !underlined.isEmpty(),
        blink.cell().isPresent(),
        places.get(0).column() + 1,
        places.get(0).row() + 1);
  }
}
