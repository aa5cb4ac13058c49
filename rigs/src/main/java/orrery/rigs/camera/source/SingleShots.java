package orrery.rigs.camera.source;

import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import orrery.rigs.camera.image.ColourPicture;
import orrery.rigs.rig.Clock;

/** A camera that takes each picture on request, after a fixed wait for the glass. */
public final class SingleShots implements FrameSource {
  /** The pause between frames. It grows, so that a slow capture cannot keep step with the blink. */
  private static final Duration PAUSE = Duration.ofMillis(60);

  private final Supplier<ColourPicture> shutter;
  private final Duration settle;
  private final Clock clock;
  private int taken;

  public SingleShots(Supplier<ColourPicture> shutter, Duration settle, Clock clock) {
    this.shutter = shutter;
    this.settle = settle;
    this.clock = clock;
  }

  @Override
  public CameraFrame first(Function<CameraFrame, Change> comparison) {
    taken = 0;
    return after(settle);
  }

  @Override
  public CameraFrame next() {
    return after(PAUSE.multipliedBy(Math.min(++taken, 4)));
  }

  private CameraFrame after(Duration pause) {
    clock.sleep(pause);
    return new CameraFrame(shutter.get(), clock.nanos());
  }
}
