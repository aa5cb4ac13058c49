package orrery.rigs.gpio;

import java.io.IOException;
import orrery.rigs.gpio.GpioLines.Pull;

/** One chip's lines, through one of the kernel's two interfaces. */
interface LineSource {
  /** A line that was granted. It must not be used once it is closed. */
  interface Handle {
    boolean isHigh() throws IOException;

    void set(boolean high) throws IOException;

    void close();
  }

  Handle input(int offset, Pull pull) throws IOException;

  /** An output that is at this level from its first moment. */
  Handle output(int offset, boolean high) throws IOException;
}
