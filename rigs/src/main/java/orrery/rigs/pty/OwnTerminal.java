package orrery.rigs.pty;

import com.sun.jna.Pointer;
import java.util.Optional;
import orrery.rigs.host.Libc;

/** The terminal that this process was started from, if any, as Linux tells of it. */
public final class OwnTerminal {
  private static final int STANDARD_OUTPUT = 1;

  /** A terminal's size in characters. */
  public record Size(int columns, int rows) {}

  private OwnTerminal() {}

  /** Its size, if standard output is a terminal and this process is in the foreground of it. */
  public static Optional<Size> foreground() {
    int[] group = new int[1];
    int[] window = new int[2];
    if (Libc.ioctl(STANDARD_OUTPUT, Libc.TIOCGPGRP, group) < 0
        || group[0] != Libc.getpgrp()
        || Libc.ioctl(STANDARD_OUTPUT, Libc.TIOCGWINSZ, window) < 0) {
      return Optional.empty();
    }
    return Optional.of(new Size(window[0] >>> 16, window[0] & 0xFFFF));
  }

  /** Makes a read of standard input from the background fail, where it would stop the process. */
  public static void keepRunningInBackground() {
    Libc.signal(Libc.SIGTTIN, Pointer.createConstant(Libc.SIG_IGN));
  }
}
