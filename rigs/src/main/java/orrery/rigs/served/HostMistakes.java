package orrery.rigs.served;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Parameter;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;

/** Names the likely cause when a host does what owners of real modules have come to grief by. */
public final class HostMistakes {
  private static final long SECOND = 1_000_000_000L;
  private static final long REPEAT_NANOS = 10 * SECOND;
  private static final int REMEMBERED = 256;

  private final Profile profile;
  private final Consumer<String> warnings;
  private final Map<String, Long> warnedAt = new HashMap<>();
  private Optional<Token.Call> lastCall = Optional.empty();
  private long garbledAt = -SECOND;
  private long explainedAt = -1;
  private long stalledSince = -1;
  private Optional<EmulatorEvent.Replied> answer = Optional.empty();

  public HostMistakes(Profile profile, Consumer<String> warnings) {
    this.profile = profile;
    this.warnings = warnings;
  }

  /** Takes each event of an emulator, in order. */
  public void see(EmulatorEvent event) {
    if (event instanceof EmulatorEvent.Garbled garbled) {
      garbledAt = event.nanos();
      warn(event.nanos(), wrongSpeed(garbled));
    } else if (event.nanos() - garbledAt >= SECOND && event.nanos() != explainedAt) {
      // What follows from garbled bytes, or from a mistake just named, is no new mistake.
      cause(event).ifPresent(cause -> warn(event.nanos(), cause));
    }
    if (event instanceof EmulatorEvent.Decoded decoded) {
      lastCall = decoded.token() instanceof Token.Call call ? Optional.of(call) : Optional.empty();
    }
  }

  /** Looks for what shows only once the line has been quiet for a while. */
  public void watch(Emulator unit) {
    watch(EmulatorSnapshot.at(unit, 0));
  }

  void watch(EmulatorSnapshot now) {
    if (now.pending().isPresent()
        && now.nanos() - now.lastByteAt() > SECOND
        && stalledSince != now.lastByteAt()) {
      stalledSince = now.lastByteAt();
      Command command = now.pending().get();
      warn(
          now.nanos(),
          "%s takes %s byte(s) and has had fewer. The module seems to hang, for it takes whatever comes next as the rest."
              .formatted(command.name(), command.length()));
    }
    if (answer.filter(reply -> now.nanos() - reply.nanos() > SECOND).isPresent()) {
      answer = Optional.empty();
      if (now.unread() > 0 && now.baud() > 0) {
        Duration least = profile.time(AssumedTime.REPLY).plusNanos(Uart.wireNanos(3, now.baud()));
        warn(
            now.nanos(),
            "The host has not read a reply. At %s baud one comes %s or more after the query is written: a host that waits less reads nothing."
                .formatted(now.baud(), Quantities.show(least)));
      }
    }
  }

  private Optional<String> cause(EmulatorEvent event) {
    if (event instanceof EmulatorEvent.Decoded decoded) {
      return misread(decoded.token());
    }
    if (event instanceof EmulatorEvent.Ignored ignored) {
      return Optional.of(
          ignored.token() instanceof Token.Call call
              ? call.command().name() + " was ignored: " + ignored.why() + "."
              : "Text was ignored: " + ignored.why() + ".");
    }
    if (event instanceof EmulatorEvent.Unstored unstored) {
      return Optional.of(
          unstored.call().command().name()
              + " took effect, but the memory lock jumper is in, so the new value will be lost at power-off.");
    }
    if (event instanceof EmulatorEvent.Dropped dropped) {
      return Optional.of(loss(dropped.loss()));
    }
    return event instanceof EmulatorEvent.Replied reply ? misrouted(reply) : Optional.empty();
  }

  private String wrongSpeed(EmulatorEvent.Garbled garbled) {
    String cause =
        "The host is at %s baud and the module at %s, so the bytes are garbled."
            .formatted(garbled.hostBaud(), garbled.moduleBaud());
    if (profile.has(Trait.SPEED_JUMPERS)) {
      return cause + " Jumpers J1 and J2 set the module's speed.";
    }
    return garbled.moduleBaud() == profile.baud()
        ? cause
        : cause
            + " The module has stored that speed. With the override jumper in, it powers up at %s."
                .formatted(profile.baud());
  }

  private String loss(EmulatorEvent.Loss loss) {
    return switch (loss) {
      case OVERRUN ->
          "Bytes were lost: the %s-byte receive buffer is full. Pause after slow commands."
              .formatted(profile.buffer());
      case DEAF ->
          "Bytes were lost: the module is off, starting up, changing speed, or has stored a speed code that is not in its table.";
      case TOO_SOON -> "Bytes were lost: I²C needs a pause between bytes and between transactions.";
    };
  }

  private Optional<String> misrouted(EmulatorEvent.Replied reply) {
    if (reply.route() == EmulatorEvent.Route.I2C) {
      return Optional.of(
          "A reply went to the I²C buffer, not to the serial line. FE A0 01 routes replies back.");
    }
    if (reply.route() == EmulatorEvent.Route.NOWHERE) {
      return Optional.of(
          profile.has(Trait.REPLIES_AT_TTL_ONLY)
              ? "A reply was lost: the " + profile.name() + " replies only at TTL levels."
              : "A reply went to the serial line, where nothing listens.");
    }
    if (lastCall.filter(call -> call.command().reply() > 0).isPresent()) {
      answer = Optional.of(reply);
    }
    return Optional.empty();
  }

  private Optional<String> misread(Token token) {
    if (token instanceof Token.Unknown unknown) {
      return Optional.of(unknown(unknown.opcode()));
    }
    if (token instanceof Token.Call call) {
      return swallowed(call).or(() -> translated(call));
    }
    if (token.equals(new Token.Text('\n'))
        && lastCall.filter(HostMistakes::endsInReturn).isPresent()) {
      return lastCall.map(HostMistakes::newlineTranslation);
    }
    boolean number = token instanceof Token.Text text && text.value() >= 1 && text.value() <= 7;
    return lastCall
        .map(Token.Call::command)
        .filter(command -> number && command.name().startsWith("gpo-") && command.length() == 0)
        .map(
            command ->
                "%s takes no number on the %s, so the number after it is printed as a custom character."
                    .formatted(command.name(), profile.name()));
  }

  private String unknown(int opcode) {
    String digits = Bytes.of(opcode).toString();
    String cause =
        "FE %s is not a command of the %s, so any parameter is printed as text."
            .formatted(digits, profile.name());
    if (!digits.matches("\\d+")) {
      return cause;
    }
    int decimal = Integer.parseInt(digits);
    Optional<String> meant =
        profile
            .commands()
            .withOpcode(decimal)
            .map(Command::name)
            .or(
                () ->
                    Profiles.all().stream()
                        .flatMap(
                            other ->
                                other
                                    .commands()
                                    .withOpcode(decimal)
                                    .map(command -> command.name() + " on the " + other.name())
                                    .stream())
                        .findFirst());
    return meant
        .map(
            name ->
                cause
                    + " Was decimal %s meant? That is 0x%s, %s."
                        .formatted(digits, Bytes.of(decimal), name))
        .orElse(cause);
  }

  private Optional<String> swallowed(Token.Call call) {
    Command command = call.command();
    Bytes arguments = call.arguments();
    int at = 0;
    for (Parameter parameter : command.parameters()) {
      Bytes value = arguments.slice(at, at + parameter.length());
      at += parameter.length();
      if (value.size() == 1
          && value.get(0) == Command.PREFIX
          && !parameter.allows(Command.PREFIX)) {
        return Optional.of(
            "%s took the FE of the next command as a parameter, so that command's opcode is printed, like the K of FE 4B. On the %s, write: %s."
                .formatted(command.name(), profile.name(), command.usage()));
      }
      if (parameter.name().equals("text") && holdsACommand(value)) {
        return Optional.of(
            "%s takes %s bytes. Fewer were sent, so it has stored the commands that followed as text."
                .formatted(command.name(), value.size()));
      }
    }
    return Optional.empty();
  }

  // 0D 0A can be honest data, so it counts only where it puts a parameter out of range.
  private static Optional<String> translated(Token.Call call) {
    return call.arguments().toString().contains("0D 0A") && !isInRange(call)
        ? Optional.of(newlineTranslation(call))
        : Optional.empty();
  }

  private static boolean endsInReturn(Token.Call call) {
    return call.arguments().toString().endsWith("0D");
  }

  private static String newlineTranslation(Token.Call call) {
    return "%s has 0D 0A among its parameters. A terminal that turns 0A into 0D 0A does that, and the last parameter is then taken as text. Open the port in raw mode (stty -opost)."
        .formatted(call.command().name());
  }

  /** Whether each argument is within the range of its parameter. */
  static boolean isInRange(Token.Call call) {
    int at = 0;
    for (Parameter parameter : call.command().parameters()) {
      if (!call.arguments().slice(at, at + parameter.length()).stream()
          .allMatch(parameter::allows)) {
        return false;
      }
      at += parameter.length();
    }
    return true;
  }

  private boolean holdsACommand(Bytes text) {
    return new Decoder(profile.commands())
        .accept(text).stream().anyMatch(Token.Call.class::isInstance);
  }

  private void warn(long nanos, String cause) {
    explainedAt = nanos;
    Long last = warnedAt.get(cause);
    if (last == null || nanos - last > REPEAT_NANOS) {
      if (warnedAt.size() >= REMEMBERED) {
        warnedAt.clear();
      }
      warnedAt.put(cause, nanos);
      warnings.accept(cause);
    }
  }
}
