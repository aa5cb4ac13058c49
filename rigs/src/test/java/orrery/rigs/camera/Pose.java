package orrery.rigs.camera;

import java.time.Duration;
import java.util.Objects;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Screen;

/**
 * An emulator's glass as it looks at one moment: the block cursor blinks, and the light may be low.
 */
public record Pose(Dots dots, double light) {
  private static final long HALF_BLINK = Duration.ofMillis(410).toNanos();

  public static Pose of(Emulator unit) {
    Screen screen = unit.screen();
    Cursor cursor = Objects.requireNonNull(screen.cursor());
    Dots dots = screen.dots();
    if (cursor.block() && unit.now() / HALF_BLINK % 2 == 0) {
      dots =
          dots.with((cursor.column() - 1) * 5, (cursor.row() - 1) * 8, Dots.filled(5, 8, Dot.ON));
    }
    return new Pose(dots, unit.backlight() ? unit.brightness() / 255.0 : 0);
  }

  public byte[] takenBy(Photographer photographer) {
    return photographer.photograph(Photographer.ink(dots), light);
  }
}
