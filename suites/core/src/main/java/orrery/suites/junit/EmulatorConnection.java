package orrery.suites.junit;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import orrery.fixtures.emulator.Emulator;

/** How the code under test reaches an emulator, and how time passes for it. */
interface EmulatorConnection {
  Path port();

  OutputStream output();

  InputStream input();

  /** Reads the emulator, once it has carried out all that was written. */
  <T> T ask(Function<Emulator, T> question);

  void act(Consumer<Emulator> action);

  void elapse(Duration time);

  /** Gives a condition as long to come true as bytes may still be on their way. */
  boolean comesTrue(BooleanSupplier condition);

  void close();
}
