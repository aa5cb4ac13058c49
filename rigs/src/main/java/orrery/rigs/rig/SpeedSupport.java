package orrery.rigs.rig;

import java.util.Set;

/**
 * Whether a serial port has a speed.
 *
 * @param reason why it is not shown, as a clause such as "the driver runs 13514 baud as 14400";
 *     empty if it is
 */
public record SpeedSupport(Kind kind, String reason) {
  /** The three things that can be known. */
  public enum Kind {
    /** The port runs at this speed, so a unit that is put there can be reached. */
    SHOWN,
    /** The port accepts the speed, but nothing shows that it is then in force. */
    UNPROVEN,
    /** The port refuses the speed, or would run at another. */
    LACKING
  }

  public static final SpeedSupport SHOWN = new SpeedSupport(Kind.SHOWN, "");

  private static final Set<Integer> CLASSIC =
      Set.of(300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200);

  public static SpeedSupport unproven(String reason) {
    return new SpeedSupport(Kind.UNPROVEN, reason);
  }

  public static SpeedSupport lacking(String reason) {
    return new SpeedSupport(Kind.LACKING, reason);
  }

  /** For a port that cannot be asked: only the speeds that every UART has are shown. */
  public static SpeedSupport ifClassic(int baud, String reasonIfNot) {
    return isClassic(baud) ? SHOWN : unproven(reasonIfNot);
  }

  /** Whether every UART and adapter has this speed. */
  public static boolean isClassic(int baud) {
    return CLASSIC.contains(baud);
  }

  public boolean isShown() {
    return kind == Kind.SHOWN;
  }

  public boolean isLacking() {
    return kind == Kind.LACKING;
  }
}
