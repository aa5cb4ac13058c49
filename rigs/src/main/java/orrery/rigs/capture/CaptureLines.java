package orrery.rigs.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import orrery.rigs.capture.CaptureFormat.Channel;
import orrery.rigs.capture.CaptureFormat.LevelSink;

/** The one or two channels of a capture that carry a link. Each use reads the file again. */
public final class CaptureLines {
  /** Takes the first levels, and then each change. */
  public interface Listener {
    /** Bit N of {@code levels} is the Nth channel. False ends the reading. */
    boolean accept(long nanos, int levels);
  }

  private final Path path;
  private final CaptureFormat format;
  private final List<Channel> channels;
  private final double tickNanos;
  private final int inverse;
  private final SampleGrid grid;
  private long end;

  CaptureLines(Path path, CaptureFormat format, List<Channel> channels) {
    this(path, format, channels, 0);
  }

  private CaptureLines(Path path, CaptureFormat format, List<Channel> channels, int inverse) {
    this.path = path;
    this.format = format;
    this.channels = channels;
    this.inverse = inverse;
    tickNanos = 1e9 / format.ticksPerSecond();
    grid = new SampleGrid(format.ticksPerSecond());
  }

  /** The same lines upside down, as a probe on the RS-232 side of a level shifter sees them. */
  public CaptureLines inverted() {
    return new CaptureLines(path, format, channels, inverse ^ ((1 << channels.size()) - 1));
  }

  public Path path() {
    return path;
  }

  public List<String> names() {
    return channels.stream().map(channel -> CaptureFile.printable(channel.name())).toList();
  }

  /** The time between samples. If the file does not say, the longest that fits what was read. */
  public long sampleNanos() {
    return Math.max(1, nanos(format.isSampled() ? 1 : grid.ticks()));
  }

  /** When the capture ends, once it has been read to its end. */
  public long endNanos() {
    return nanos(end);
  }

  public void play(Listener listener) {
    scan((tick, levels) -> listener.accept(nanos(tick), levels));
  }

  double ticksPerSecond() {
    return format.ticksPerSecond();
  }

  double tickNanos() {
    return tickNanos;
  }

  long nanos(long tick) {
    // A double would round away the nanoseconds of a capture that counts from a distant date.
    return tickNanos == (long) tickNanos ? tick * (long) tickNanos : Math.round(tick * tickNanos);
  }

  /** As {@link CaptureFormat#scan}. */
  long scan(LevelSink sink) {
    try {
      long after =
          format.scan(
              channels.stream().mapToInt(Channel::source).toArray(),
              new LevelSink() {
                private final boolean sampled = format.isSampled();
                private boolean started;
                private long first;

                @Override
                public boolean accept(long tick, int levels) {
                  if (!started) {
                    first = tick;
                  } else if (!sampled) {
                    grid.add(tick - first);
                  }
                  started = true;
                  end = tick;
                  return sink.accept(tick, levels ^ inverse);
                }
              });
      end = after == CaptureFormat.OPEN_END ? end : after;
      return after;
    } catch (IOException e) {
      throw CaptureFile.unreadable(path, e);
    }
  }
}
