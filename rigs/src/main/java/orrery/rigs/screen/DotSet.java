package orrery.rigs.screen;

/** Some of a display's dots. */
public interface DotSet {
  DotSet NONE = (x, y) -> false;

  boolean has(int x, int y);
}
