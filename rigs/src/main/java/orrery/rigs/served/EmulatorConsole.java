package orrery.rigs.served;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.model.Profile;
import orrery.rigs.pty.OwnTerminal;

/**
 * Shows the log and the screen: in place on a terminal, and else line by line. It has a thread of
 * its own, so that a pipe that nobody reads cannot stop the module.
 */
final class EmulatorConsole implements AutoCloseable {
  private static final int BACKLOG = 10_000;
  private static final long FRAME_MILLIS = 50;
  private static final long PRINTED_SCREEN_NANOS = 250_000_000;

  private record Line(String text, boolean warning) {}

  private final PrintWriter out;
  private final Glass glass;
  private final boolean quiet;
  private final LiveView live;
  private final BlockingQueue<Line> lines = new ArrayBlockingQueue<>(BACKLOG);
  private final AtomicInteger missed = new AtomicInteger();
  private final Thread thread = new Thread(this::run, "monitor");
  private volatile @Nullable EmulatorSnapshot glance;
  private volatile boolean closed;
  private List<String> printed = List.of();
  private long printedAt = System.nanoTime() - PRINTED_SCREEN_NANOS;

  EmulatorConsole(PrintWriter out, Profile profile, String title, boolean quiet) {
    this.out = out;
    this.glass = profile.glass();
    this.quiet = quiet;
    live = new LiveView(out, glass, title, "Type: " + TypedActions.help(profile));
    out.println(title);
    out.flush();
    thread.setDaemon(true);
    thread.start();
  }

  void log(String line) {
    if (!quiet && !lines.offer(new Line(line, false))) {
      missed.incrementAndGet();
    }
  }

  void warn(String warning) {
    if (!lines.offer(new Line(warning, true))) {
      missed.incrementAndGet();
    }
  }

  void show(EmulatorSnapshot now) {
    glance = now;
  }

  /** A line has been typed, and the terminal has echoed it. */
  void typed() {
    live.resetPrompt();
  }

  private void run() {
    try {
      boolean last;
      do {
        last = closed;
        frame(last);
        TimeUnit.MILLISECONDS.sleep(last ? 0 : FRAME_MILLIS);
      } while (!last);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void frame(boolean last) {
    List<Line> fresh = new ArrayList<>();
    lines.drainTo(fresh);
    int lost = missed.getAndSet(0);
    if (lost > 0) {
      fresh.add(new Line(lost + " lines were left out, because the output was not read.", true));
    }
    EmulatorSnapshot now = glance;
    Optional<OwnTerminal.Size> size =
        quiet ? Optional.empty() : OwnTerminal.foreground().filter(LiveView::fits);
    if (size.isPresent() && now != null) {
      fresh.forEach(line -> live.add(line.text(), line.warning()));
      live.draw(now, size.get());
    } else {
      live.forget();
      fresh.forEach(line -> out.println((line.warning() ? "warning: " : "") + line.text()));
      if (!quiet && now != null && (last || System.nanoTime() - printedAt > PRINTED_SCREEN_NANOS)) {
        print(FramedScreen.of(glass, now, 0, 0));
      }
    }
    if (last && size.isPresent()) {
      out.println();
    }
    out.flush();
  }

  private void print(List<String> sketch) {
    if (!sketch.equals(printed)) {
      sketch.forEach(out::println);
      printed = sketch;
      printedAt = System.nanoTime();
    }
  }

  /** Prints what is left, if the output will take it. */
  @Override
  public void close() {
    closed = true;
    try {
      thread.join(TimeUnit.SECONDS.toMillis(2));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
