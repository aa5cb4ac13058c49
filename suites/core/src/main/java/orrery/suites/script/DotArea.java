package orrery.suites.script;

import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Screen;
import orrery.fixtures.input.BadInput;

/** A rectangle of dots that lies on the glass. */
record DotArea(int x, int y, int width, int height) {
  static DotArea whole(Glass glass) {
    return new DotArea(0, 0, glass.width(), glass.height());
  }

  /** Reads X Y W H. */
  static DotArea read(LineWords words, Glass glass) {
    DotArea corner = corner(words, 1, 1, glass);
    return new DotArea(
        corner.x,
        corner.y,
        words.integer("the width", 1, glass.width() - corner.x),
        words.integer("the height", 1, glass.height() - corner.y));
  }

  /** Reads X Y, for a rectangle of a known size. */
  static DotArea corner(LineWords words, int width, int height, Glass glass) {
    int x = words.integer("X", 0, glass.width() - 1);
    int y = words.integer("Y", 0, glass.height() - 1);
    if (x + width > glass.width() || y + height > glass.height()) {
      throw new BadInput(
          "%s × %s dots from (%s, %s) run off the screen, which is %s × %s."
              .formatted(width, height, x, y, glass.width(), glass.height()));
    }
    return new DotArea(x, y, width, height);
  }

  Dots of(Screen screen) {
    return screen.dots().crop(x, y, width, height);
  }
}
