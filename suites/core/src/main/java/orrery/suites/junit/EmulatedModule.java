package orrery.suites.junit;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AssertionFailureBuilder;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;

/**
 * Gives each test a module straight from the factory. Put it in a field marked
 * {@code @RegisterExtension}. Rows and outputs count from 1 and dots from 0, as in the manuals.
 */
@API(status = API.Status.STABLE, since = "0.1.0")
public final class EmulatedModule implements BeforeEachCallback, AfterEachCallback {
  // Longer than the default debounce, and shorter than the wait before a key repeats.
  private static final Duration KEY_TIME = Duration.ofMillis(100);

  private final Profile profile;
  private final Function<Emulator, EmulatorConnection> wiring;
  private volatile @Nullable EmulatorConnection hookup;

  private EmulatedModule(String model, Function<Emulator, EmulatorConnection> wiring) {
    try {
      profile = Profiles.load(model);
    } catch (BadInput e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    this.wiring = wiring;
  }

  /**
   * A module behind {@link #output} and {@link #input}, on virtual time, on any system.
   *
   * @param model an id such as {@code lcd2041}, or the path of a profile
   */
  public static EmulatedModule inProcess(String model) {
    return new EmulatedModule(model, InProcessConnection::new);
  }

  /** A module behind a {@link #port}, on real time, on Linux. Assertions wait up to 10 s. */
  public static EmulatedModule onPseudoTerminal(String model) {
    return new EmulatedModule(model, PtyConnection::new);
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    hookup = wiring.apply(Emulator.of(profile));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    EmulatorConnection used = hookup;
    hookup = null;
    if (used != null) {
      used.close();
    }
  }

  /** The device to open as a serial port, at the model's factory speed. */
  public Path port() {
    return hookup().port();
  }

  /** Bytes to the module. Each write has been carried out when it returns. */
  public OutputStream output() {
    return hookup().output();
  }

  /** Bytes from the module. A read that would wait 2 s throws an InterruptedIOException. */
  public InputStream input() {
    return hookup().input();
  }

  /** Presses and releases the key with this code. */
  public void tap(char key) {
    if (profile.keys().indexOf(key) < 0) {
      throw new IllegalArgumentException("The " + profile.name() + " has no key " + key + ".");
    }
    for (boolean down : new boolean[] {true, false}) {
      hookup().act(unit -> unit.key(key, down));
      elapse(KEY_TIME);
    }
  }

  /** Lets time pass: at once in process, and really on a pseudo-terminal. */
  public void elapse(Duration time) {
    hookup().elapse(time);
  }

  /** The text on the screen, each row at its full width. */
  public List<String> rows() {
    return hookup().ask(Emulator::screen).rows();
  }

  /** Whether the backlight, or a VFD itself, is on. */
  public boolean backlight() {
    return hookup().ask(Emulator::backlight);
  }

  /** Whether a general purpose output is on. */
  public boolean gpo(int number) {
    require(number >= 1 && number <= profile.gpos(), "GPO " + number);
    return hookup().ask(unit -> unit.gpo(number));
  }

  /** Asserts that a whole row is this text, padded with blanks. */
  public void assertRow(int row, String text) {
    require(row >= 1 && row <= profile.glass().rows(), "row " + row);
    expect("Row " + row, List.of(padded(text)), screen -> screen.rows().subList(row - 1, row));
  }

  /** Asserts that the screen is these rows, padded with blanks, and that any others are blank. */
  public void assertScreen(String... rows) {
    require(rows.length <= profile.glass().rows(), "row " + rows.length);
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < profile.glass().rows(); row++) {
      expected.add(padded(row < rows.length ? rows[row] : ""));
    }
    expect("The screen", expected, Screen::rows);
  }

  /** Asserts a rectangle of dots, its top left at (x, y): {@code #} is on and {@code .} is off. */
  public void assertDots(int x, int y, String... rows) {
    if (rows.length == 0
        || !Arrays.stream(rows)
            .allMatch(row -> row.matches("[#.]+") && row.length() == rows[0].length())) {
      throw new IllegalArgumentException("Draw the dots with # and . in rows of one length.");
    }
    int width = rows[0].length();
    Glass glass = profile.glass();
    require(
        x >= 0 && y >= 0 && x + width <= glass.width() && y + rows.length <= glass.height(),
        "room for " + width + " × " + rows.length + " dots at " + x + ", " + y);
    expect(
        "The dots at " + x + ", " + y,
        List.of(rows),
        screen -> screen.dots().crop(x, y, width, rows.length).rows());
  }

  private void expect(String what, List<String> expected, Function<Screen, List<String>> part) {
    AtomicReference<List<String>> seen = new AtomicReference<>(List.of());
    boolean held =
        hookup()
            .comesTrue(
                () ->
                    expected.equals(
                        seen.updateAndGet(old -> part.apply(hookup().ask(Emulator::screen)))));
    if (!held) {
      AssertionFailureBuilder.assertionFailure()
          .message(what + " of the " + profile.name())
          .expected(framed(expected))
          .actual(framed(Objects.requireNonNull(seen.get())))
          .buildAndThrow();
    }
  }

  private static String framed(List<String> rows) {
    return rows.stream().map(row -> "\n|" + row + "|").collect(Collectors.joining("", "", "\n"));
  }

  private String padded(String text) {
    require(text.length() <= profile.glass().columns(), "room for \"" + text + "\" in a row");
    return text + " ".repeat(profile.glass().columns() - text.length());
  }

  private void require(boolean present, String what) {
    if (!present) {
      throw new IllegalArgumentException("The " + profile.name() + " has no " + what + ".");
    }
  }

  private EmulatorConnection hookup() {
    EmulatorConnection current = hookup;
    if (current == null) {
      throw new IllegalStateException(
          "The module exists only during a test, and only if its field is marked @RegisterExtension.");
    }
    return current;
  }
}
