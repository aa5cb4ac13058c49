package orrery.suites.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.model.Profiles;
import orrery.rigs.person.TerminalOperator;
import orrery.rigs.rig.Operator;
import orrery.suites.line.station.SlotWiring;
import orrery.suites.run.RigChoice;
import picocli.CommandLine.Option;

/** The flags that name a model and a rig, the same on every command that needs one. */
final class RigOptions {
  @Option(
      names = "--model",
      paramLabel = "M",
      description = "A model (see: orrery list models) or a profile file.")
  private @Nullable String model;

  @Option(
      names = "--port",
      paramLabel = "DEV",
      description = "A serial port: /dev/ttyUSB0, COM3, rfc2217://HOST:PORT or socket://HOST:PORT.")
  private @Nullable String port;

  @Option(
      names = "--baud",
      paramLabel = "SPEED",
      description = "The unit's speed on --port, if not the factory's 19200.")
  private @Nullable String baud;

  @Option(
      names = "--i2c",
      paramLabel = "BUS:ADDRESS",
      description = "A kernel I²C bus and a 7-bit address, such as 1:0x28.")
  private @Nullable String i2c;

  @Option(
      names = "--rig",
      paramLabel = "FILE",
      description = "A rig file, which says what is wired.")
  private @Nullable Path rig;

  @Option(
      names = "--no-replies",
      description = "The unit never answers, so it gets volatile cases only.")
  private boolean noReplies;

  /** Reads and checks what the flags name. Nothing is opened. */
  RigChoice choice() {
    return new RigChoice(
            Optional.ofNullable(model),
            Optional.ofNullable(port),
            Optional.ofNullable(i2c),
            Optional.ofNullable(rig),
            Optional.ofNullable(baud))
        .withoutReplies(noReplies);
  }

  /** What a reference check on this rig is tied to; empty for the emulator. */
  String wiring() {
    return Optional.ofNullable(port)
        .map(SlotWiring::port)
        .or(() -> Optional.ofNullable(i2c).map(SlotWiring::i2c))
        .or(() -> Optional.ofNullable(rig).map(SlotWiring::rig))
        .orElse("");
  }

  /** The flag that names a profile file, if one does. */
  List<String> profileFlags() {
    return (model == null || Profiles.idOf(model).isPresent())
        ? List.of()
        : List.of("--model", model);
  }

  /** The person at this terminal. */
  static Operator operator(PrintWriter prompts) {
    return new TerminalOperator(System.in, prompts);
  }
}
