package orrery.rigs.shim;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.I2cBus;
import orrery.rigs.pty.PtyModule;

/**
 * An emulated bench behind {@code /dev/i2c-N} and {@code /dev/gpiochipN}, for a child process in
 * which diozero runs unmodified.
 *
 * <pre>
 * try (ShimBench bench = ShimBench.i2c(Emulator.of(profile))) {
 *   Ended run = bench.run(Cli.process("run", "--rig", bench.rigFile(Via.BIT_BANGED)));
 * }
 * </pre>
 */
public final class ShimBench implements AutoCloseable {
  /** The link that a rig file names. */
  public enum Via {
    SERIAL,
    KERNEL,
    BIT_BANGED
  }

  /** A process that has ended. */
  public record Ended(int status, String out, String err) {}

  private static final Duration PATIENCE = Duration.ofMinutes(20);
  // Claims are machine-wide, so benches that run at once must not share a bus's number.
  private static final AtomicInteger NUMBERS =
      new AtomicInteger((int) (ProcessHandle.current().pid() % 900) * 10);

  private final int number = 1000 + NUMBERS.getAndIncrement() % 9000;
  private final List<Process> started = new ArrayList<>();
  private final Path library;
  private final Path folder;
  private final WiredBench wired;
  private final ShimServer server;
  private final Optional<PtyModule> serial;

  private ShimBench(WiredBench wired, Optional<PtyModule> serial) throws IOException {
    this.library = Preload.library("shim.c");
    this.folder = Files.createTempDirectory("orrery-bench");
    this.wired = wired;
    this.serial = serial;
    this.server = new ShimServer(folder.resolve("socket"), wired, number);
  }

  /** New modules on the kernel's bus and on two GPIO lines, the first wired to the other lines. */
  public static ShimBench i2c(Emulator... modules) throws IOException {
    return new ShimBench(new WiredBench(modules), Optional.empty());
  }

  /** A module on a pseudo-terminal, wired to the GPIO lines. */
  public static ShimBench serial(Emulator emulator) throws IOException {
    Preload.library("shim.c");
    PtyModule module = PtyModule.serve(emulator);
    WiredBench.Reach reach =
        new WiredBench.Reach() {
          @Override
          public <T> T at(long nanos, Function<Emulator, T> action) {
            List<T> result = new ArrayList<>();
            module.act(unit -> result.add(action.apply(unit)));
            return result.get(0);
          }
        };
    return new ShimBench(new WiredBench(new I2cBus(List.of()), reach), Optional.of(module));
  }

  /** The number of both its bus and its GPIO chip. */
  public int number() {
    return number;
  }

  /** What {@code --i2c} takes to reach the first module. */
  public String i2c() {
    return "%s:0x%02X".formatted(number, module(Emulator::address).sevenBit());
  }

  public WiredBench wired() {
    return wired;
  }

  /** Looks at the first module, or works it, as it is now. */
  public <T> T module(Function<Emulator, T> action) {
    return wired.module(server.now(), action);
  }

  /** Writes a rig file with this link, and every sense and control that the model has a use for. */
  public Path rigFile(Via via) throws IOException {
    return rigFile(via, WiredBench.wiring(module(Emulator::profile)));
  }

  /** Writes a rig file with this link and the model, and then these lines. */
  public Path rigFile(Via via, String more) throws IOException {
    String link =
        switch (via) {
          case SERIAL -> "serial: " + serial.orElseThrow().path();
          case KERNEL -> "i2c: " + number;
          case BIT_BANGED -> "i2c: {sda: " + WiredBench.SDA + ", scl: " + WiredBench.SCL + "}";
        };
    return Files.writeString(
        Files.createTempFile(folder, "rig", ".yaml"),
        "format: 1\nlink:\n  %s\nunit:\n  model: %s\ngpio-chip: %s\n%s"
            .formatted(link, module(Emulator::profile).id(), number, more));
  }

  /**
   * Starts a process under the shim, with an {@code ORRERY_HOME} that lasts as long as the bench.
   */
  public Process start(ProcessBuilder builder) throws IOException {
    Preload.add(builder, library);
    builder.environment().put("ORRERY_SHIM_SOCKET", folder.resolve("socket").toString());
    builder.environment().put("ORRERY_HOME", folder.resolve("home").toString());
    Process process = builder.start();
    started.add(process);
    return process;
  }

  /** Runs a process under the shim, to its end. */
  public Ended run(ProcessBuilder builder) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process = start(builder.redirectOutput(out.toFile()).redirectError(err.toFile()));
    process.getOutputStream().close();
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new AssertionError("The process did not end: " + text(out) + text(err));
    }
    return new Ended(process.exitValue(), text(out), text(err));
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  @Override
  public void close() throws IOException {
    started.forEach(process -> process.destroyForcibly().onExit().join());
    try (server;
        Stream<Path> files = Files.walk(folder)) {
      serial.ifPresent(PtyModule::close);
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
