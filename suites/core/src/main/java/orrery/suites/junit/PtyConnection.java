package orrery.suites.junit;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import orrery.fixtures.emulator.Emulator;
import orrery.rigs.host.RealClock;
import orrery.rigs.pty.PtyModule;

/** A port to an emulator on real time. */
final class PtyConnection implements EmulatorConnection {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  // A program that never stops writing must not hold up a look at the screen.
  private static final Duration SETTLING = Duration.ofSeconds(3);

  private final PtyModule module;
  private final RealClock clock = new RealClock();

  PtyConnection(Emulator emulator) {
    module = PtyModule.serve(emulator);
  }

  @Override
  public Path port() {
    return module.path();
  }

  @Override
  public OutputStream output() {
    throw noStreams();
  }

  @Override
  public InputStream input() {
    throw noStreams();
  }

  private static IllegalStateException noStreams() {
    return new IllegalStateException(
        "A module on a pseudo-terminal has no streams. Open its port(), or use inProcess.");
  }

  @Override
  public <T> T ask(Function<Emulator, T> question) {
    module.settle(SETTLING);
    return module.ask(question);
  }

  @Override
  public void act(Consumer<Emulator> action) {
    module.act(action);
  }

  @Override
  public void elapse(Duration time) {
    clock.sleep(time);
  }

  @Override
  public boolean comesTrue(BooleanSupplier condition) {
    return clock.await(condition, PATIENCE);
  }

  @Override
  public void close() {
    module.close();
  }
}
