package orrery.suites.measure.framing;

import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.CommandTable;
import orrery.suites.bench.SafeBytes;

/** A run of distinct capitals, of which a unit prints those that it did not take for parameters. */
record MarkerLetters(String text) {
  /** At most so many letters, none among the other bytes sent, and none a harmful opcode. */
  static MarkerLetters unlike(Bytes others, CommandTable commands, int most) {
    return new MarkerLetters(
        IntStream.rangeClosed('A', 'Z')
            .filter(letter -> others.stream().noneMatch(other -> other == letter))
            .filter(letter -> SafeBytes.harmless(Bytes.of(letter), commands))
            .limit(most)
            .mapToObj(Character::toString)
            .collect(Collectors.joining()));
  }

  Bytes bytes() {
    return Bytes.text(text);
  }

  /** How many of them, at least, were taken if none is found. */
  int reach() {
    return text.length() - 1;
  }

  /** The place of the first letter on the screen. One counts only with the next one behind it. */
  OptionalInt firstIn(String screen) {
    return IntStream.range(0, reach())
        .filter(at -> screen.contains(text.substring(at, at + 2)))
        .findFirst();
  }

  /** Whether cells that could not be made out may hold an earlier letter than any that is seen. */
  boolean mayBeHiddenIn(String screen) {
    OptionalInt first = firstIn(screen);
    if (first.isPresent()) {
      int cell = screen.indexOf(text.substring(first.getAsInt(), first.getAsInt() + 2));
      return first.getAsInt() > 0 && cell > 0 && screen.charAt(cell - 1) == Screen.UNKNOWN;
    }
    return IntStream.range(1, screen.length())
        .anyMatch(cell -> mayBeLetter(screen.charAt(cell - 1)) && mayBeLetter(screen.charAt(cell)));
  }

  private boolean mayBeLetter(char cell) {
    return cell == Screen.UNKNOWN || text.indexOf(cell) >= 0;
  }
}
