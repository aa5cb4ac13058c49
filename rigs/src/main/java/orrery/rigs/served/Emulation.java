package orrery.rigs.served;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.model.Profile;
import orrery.rigs.host.RealClock;
import orrery.rigs.pty.PtyModule;
import orrery.rigs.rig.RigFailure;

/** One run of {@code orrery emulate}. */
public final class Emulation {
  private static final long BEAT_MILLIS = 15;
  private static final int IDLE_BEATS = 10;
  private static final long LAST_WORDS_SECONDS = 5;

  private final EmulationSettings setup;

  // The server's thread only leaves word here, so that no file or terminal can make it late.
  private final Queue<Consumer<EmulatorListeners>> news = new ConcurrentLinkedQueue<>();
  private final CountDownLatch stop = new CountDownLatch(1);
  private final CountDownLatch stopped = new CountDownLatch(1);

  public Emulation(EmulationSettings setup) {
    this.setup = setup;
  }

  /** Serves until {@code quit} is typed or the process is told to end. */
  public void run(PrintWriter out) throws InterruptedException {
    Profile profile = setup.profile();
    Optional<ScreenFile> screenFile = setup.screenFile().map(path -> new ScreenFile(path, profile));
    Optional<StateFile> state = setup.state().map(path -> new StateFile(path, profile));
    Optional<RecordingFile> recording =
        setup.recording().map(path -> new RecordingFile(path, profile));
    Emulator.Builder recipe =
        Emulator.builder(profile).listener(event -> news.add(all -> all.see(event)));
    state.ifPresent(file -> recipe.memory(file.memory()));
    Emulator unit = setup.build(recipe);

    // Memory is saved before any reply, so what a host has seen stored survives a kill.
    try (PortSymlink name = new PortSymlink(setup.link());
        PtyModule module =
            PtyModule.serve(unit, now -> state.ifPresent(file -> file.keep(now.memory())))) {
      Runtime.getRuntime().addShutdownHook(new Thread(this::stopAndWait, "unplug"));
      module.act(now -> state.ifPresent(StateFile::save));
      screenFile.ifPresent(file -> file.show(module.ask(Emulator::screen)));
      name.leadTo(module.path());
      try (EmulatorConsole monitor =
          new EmulatorConsole(out, profile, title(module), setup.quiet())) {
        Thread typing = new Thread(() -> obeyTyping(module, monitor), "typing");
        typing.setDaemon(true);
        typing.start();
        follow(module, new EmulatorListeners(profile, monitor, screenFile, recording));
      }
    } finally {
      stopped.countDown();
    }
  }

  private String title(PtyModule module) {
    return "Emulating the %s on %s (%s)%s"
        .formatted(
            setup.profile().name(),
            setup.link(),
            module.path(),
            setup.faults().stream()
                .map(fault -> ", with fault " + fault.name())
                .collect(Collectors.joining()));
  }

  private void follow(PtyModule module, EmulatorListeners listeners) throws InterruptedException {
    try {
      int beat = 0;
      do {
        if (!news.isEmpty() || beat++ % IDLE_BEATS == 0) {
          catchUp(module, listeners);
        }
      } while (!stop.await(BEAT_MILLIS, TimeUnit.MILLISECONDS));
      // What a program wrote just before the end is still on the wire.
      module.settle(Duration.ofSeconds(1));
      catchUp(module, listeners);
    } finally {
      listeners.finish();
    }
  }

  private void catchUp(PtyModule module, EmulatorListeners listeners) {
    int unread = module.unread();
    // The glance joins the queue in its turn, after the events that led to it.
    module.ask(
        unit -> {
          EmulatorSnapshot glance = EmulatorSnapshot.at(unit, unread);
          return news.add(all -> all.watch(glance));
        });
    for (int left = news.size(); left > 0; left--) {
      news.remove().accept(listeners);
    }
  }

  private void obeyTyping(PtyModule module, EmulatorConsole monitor) {
    TypedActions hands =
        new TypedActions(
            setup.profile(), new RealClock(), move -> module.act(unit -> make(move, unit)));
    TypedLines.read(
        line -> {
          monitor.typed();
          try {
            if (!hands.obey(line)) {
              stop.countDown();
            }
          } catch (BadInput | RigFailure e) {
            monitor.warn(String.valueOf(e.getMessage()));
          }
        });
  }

  private void make(BenchAction move, Emulator unit) {
    long nanos = unit.now();
    news.add(all -> all.moved(nanos, move));
    move.applyTo(unit);
  }

  private void stopAndWait() {
    stop.countDown();
    try {
      stopped.await(LAST_WORDS_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
