package orrery.suites.script;

import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.CommandTable;
import orrery.fixtures.protocol.I2cAddress;
import orrery.rigs.rig.SerialLink;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Need;
import orrery.suites.bench.SafeBytes;
import orrery.suites.script.ScriptLimits.Measure;

/** Reads the steps that do something to a unit. */
final class ActionParser {
  private static final Pattern COMMAND_NAME = Pattern.compile("[a-z][a-z0-9-]{2,}");
  // How long a unit is given to take up a new speed or address. The baud suite measures the truth.
  private static final Duration CHANGEOVER = Duration.ofMillis(100);
  private static final Duration KEY_REPEAT = Duration.ofMillis(200);
  private static final Duration QUICKEST_QUERY = Duration.ofMillis(50);
  // An upload sends a byte, hears it and confirms it, which makes as much traffic as three lines.
  private static final int LINES_FOR_A_BYTE = 3;

  private final CaseDraft draft;
  private final ScriptLimits limits;
  private boolean pressedKey;
  private boolean afterPrefix;

  ActionParser(CaseDraft draft, ScriptLimits limits) {
    this.draft = draft;
    this.limits = limits;
  }

  Consumer<ScriptExecution> read(String keyword, LineWords words) {
    return switch (keyword) {
      case "send" -> send(words);
      case "wait" -> {
        Duration duration = words.duration();
        waits(duration);
        yield execution -> execution.pause(duration);
      }
      case "wait-for-answer" -> {
        Duration atMost = words.duration();
        waits(atMost);
        limits.spend(Measure.LINES, atMost.dividedBy(QUICKEST_QUERY));
        draft.sends(SafeBytes.PROBE);
        yield execution -> execution.bench().awaitAnswer(atMost);
      }
      case "power-cycle" -> {
        draft.needs.add(Need.Plain.POWER);
        draft.restart();
        yield execution -> execution.bench().powerCycle();
      }
      case "jumper" -> jumper(words);
      case "press", "release" -> key(words, keyword.equals("press"));
      case "host-baud" -> hostBaud(words);
      case "host-address" -> hostAddress(words);
      case "upload" -> upload(words);
      default -> throw new BadInput("\"" + keyword + "\" cannot stand here.");
    };
  }

  private Consumer<ScriptExecution> send(LineWords words) {
    String first = words.peek();
    boolean named =
        COMMAND_NAME.matcher(first).matches()
            && !first.equals("hex")
            && Quantities.tryInteger(first).isEmpty();
    Bytes bytes =
        named
            ? command(words.next("a command")).with(BytePattern.read(words, limits).exact())
            : BytePattern.read(words, limits).exact();
    if (bytes.isEmpty()) {
      throw new BadInput("There is nothing to send. Write bytes, \"text\" or a command's name.");
    }
    draft.sends(bytes);
    limits.spend(Measure.BYTES, mostAnswered(bytes));
    return execution -> execution.send(bytes);
  }

  /** How many bytes could come back, if all that looks like a query were one. */
  private long mostAnswered(Bytes bytes) {
    long answered = 0;
    for (int i = 0; i < bytes.size(); i++) {
      if (afterPrefix) {
        answered += draft.profile.commands().withOpcode(bytes.get(i)).map(Command::reply).orElse(0);
      }
      afterPrefix = bytes.get(i) == Command.PREFIX;
    }
    return answered;
  }

  private Command command(String name) {
    CommandTable table = draft.profile.commands();
    return table
        .named(Spelling.keyword(name))
        .orElseThrow(
            () ->
                new BadInput(
                    Spelling.unknown(
                        name,
                        "a command of " + draft.profile.id(),
                        table.all().stream().map(Command::name).toList())));
  }

  private Consumer<ScriptExecution> jumper(LineWords words) {
    boolean override = words.oneOf("a jumper", "override", "memory-lock").equals("override");
    boolean in = words.oneOf("a position", "in", "out").equals("in");
    if (!draft.profile.has(override ? Trait.OVERRIDE_JUMPER : Trait.MEMORY_LOCK_JUMPER)) {
      throw new BadInput(
          "The %s has no %s jumper."
              .formatted(draft.profile.name(), override ? "override" : "memory lock"));
    }
    if (override) {
      draft.overrideJumper(in);
    }
    draft.needs.add(override ? Need.Plain.OVERRIDE : Need.Plain.MEMORY_LOCK);
    return execution ->
        execution.work(
            controls -> (override ? controls.override() : controls.memoryLock()).orElseThrow(), in);
  }

  private Consumer<ScriptExecution> key(LineWords words, boolean down) {
    String word = words.next("a key's letter").toUpperCase(Locale.ROOT);
    String keys = draft.profile.keys();
    if (word.length() != 1 || !keys.contains(word)) {
      throw new BadInput(
          keys.isEmpty()
              ? draft.profile.id() + " has no keypad."
              : "\"" + word + "\" is not a key. The keys are " + keys + ".");
    }
    char code = word.charAt(0);
    pressedKey = true;
    draft.needs.add(new Need.Key(code));
    return execution ->
        execution.work(controls -> Objects.requireNonNull(controls.keys().get(code)), down);
  }

  private Consumer<ScriptExecution> hostBaud(LineWords words) {
    int baud = Quantities.baud(String.join(" ", words.rest("a speed")));
    draft.hostBaud(baud);
    return execution -> {
      Bench bench = execution.bench();
      if (!((SerialLink) bench.rig().link()).setBaud(baud)) {
        throw bench.skip("this port cannot run at " + baud + " baud");
      }
      bench.settle();
      execution.pause(CHANGEOVER);
    };
  }

  private Consumer<ScriptExecution> hostAddress(LineWords words) {
    int address = words.integer("an address", 0, 0xFE);
    if (address % 2 == 1) {
      throw new BadInput(
          "That address is odd, so it is a read address. Write the manuals' even one.");
    }
    draft.needs.add(Need.Plain.I2C);
    return execution -> {
      execution.bench().settle();
      execution.bench().address(I2cAddress.ofEightBit(address));
    };
  }

  private Consumer<ScriptExecution> upload(LineWords words) {
    String kind = words.oneOf("a kind of file", "font", "bitmap");
    Command command = command("upload-" + kind);
    int ref = words.integer("a reference number", 0, 255);
    Bytes data =
        words.take("file")
            ? UploadImage.read(
                draft.script,
                words.next("a path in quotes").replaceAll("^\"|\"$", ""),
                kind.equals("font"))
            : BytePattern.read(words, limits).exact();
    if (data.isEmpty() || data.size() > UploadImage.LARGEST) {
      throw new BadInput("A file is 1 to 65,535 bytes long.");
    }
    limits.spend(Measure.LINES, (long) LINES_FOR_A_BYTE * data.size());
    UploadHandshake upload = new UploadHandshake(command, ref, data);
    draft.needs.add(Need.Plain.SERIAL);
    draft.sends(upload.hostSide());
    return upload::perform;
  }

  /** Notes time that passes, in which a held key may repeat. */
  void waits(Duration duration) {
    draft.waits(duration);
    limits.waits(duration);
    limits.spend(Measure.LINES, pressedKey ? duration.dividedBy(KEY_REPEAT) : 0);
  }
}
