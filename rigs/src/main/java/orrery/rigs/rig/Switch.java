package orrery.rigs.rig;

/** A control with two positions: power, a jumper, one key. */
public interface Switch {
  /** Returns once it is in that position: power on, jumper in, key down. */
  void set(boolean on);

  /** Whether it moves within milliseconds of being told, as a person or a command does not. */
  default boolean keepsTime() {
    return true;
  }
}
