package orrery.rigs.capture;

import java.util.OptionalDouble;
import orrery.rigs.capture.CaptureEvent.Edges;
import orrery.rigs.capture.CaptureEvent.Frame;

/** The true speed of a sender, from the edges inside its frames. */
public final class BitRate {
  private long frames;
  private long bits;
  private double nanos;

  /** Counts a frame, unless it is damaged. */
  public void add(Frame frame) {
    Edges edges = frame.edges();
    if (frame.isClean() && edges.bits() > 0) {
      frames++;
      bits += edges.bits();
      nanos += edges.nanos();
    }
  }

  public long frames() {
    return frames;
  }

  public OptionalDouble baud() {
    return frames == 0 ? OptionalDouble.empty() : OptionalDouble.of(1e9 * bits / nanos);
  }

  /** The share by which the speed is wrong at most, if each frame's time is a sample out. */
  public double doubt(long sampleNanos) {
    return frames * (double) sampleNanos / nanos;
  }
}
