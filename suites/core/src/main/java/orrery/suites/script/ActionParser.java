package orrery.suites.script;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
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

/** Reads the steps that do something to a unit. */
final class ActionParser {
  private static final Pattern COMMAND_NAME = Pattern.compile("[a-z][a-z0-9-]{2,}");
  // How long a unit is given to take up a new speed or address. The baud suite measures the truth.
  private static final Duration CHANGEOVER = Duration.ofMillis(100);
  private static final int LARGEST_FILE = 0xFFFF;

  private ActionParser() {}

  static Consumer<ScriptExecution> read(String keyword, LineWords words, CaseDraft draft) {
    return switch (keyword) {
      case "send" -> send(words, draft);
      case "wait" -> {
        Duration duration = words.duration();
        draft.waits(duration);
        yield performance -> performance.pause(duration);
      }
      case "wait-for-answer" -> {
        Duration atMost = words.duration();
        draft.waits(atMost);
        draft.sends(SafeBytes.PROBE.plus(SafeBytes.filler(1)));
        yield performance -> performance.bench().awaitAnswer(atMost);
      }
      case "power-cycle" -> {
        draft.needs.add(Need.Plain.POWER);
        draft.restart();
        yield performance -> performance.bench().powerCycle();
      }
      case "jumper" -> jumper(words, draft);
      case "press", "release" -> key(words, draft, keyword.equals("press"));
      case "host-baud" -> hostBaud(words, draft);
      case "host-address" -> hostAddress(words, draft);
      case "upload" -> upload(words, draft);
      default -> throw new BadInput("\"" + keyword + "\" cannot stand here.");
    };
  }

  private static Consumer<ScriptExecution> send(LineWords words, CaseDraft draft) {
    String first = words.peek();
    boolean named =
        COMMAND_NAME.matcher(first).matches()
            && !first.equals("hex")
            && Quantities.tryInteger(first).isEmpty();
    Bytes bytes =
        named
            ? command(words.next("a command"), draft).with(BytePattern.read(words).exact())
            : BytePattern.read(words).exact();
    if (bytes.isEmpty()) {
      throw new BadInput("There is nothing to send. Write bytes, \"text\" or a command's name.");
    }
    List<Command> commands = draft.sends(bytes);
    return performance -> performance.send(bytes, commands);
  }

  private static Command command(String name, CaseDraft draft) {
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

  private static Consumer<ScriptExecution> jumper(LineWords words, CaseDraft draft) {
    boolean override = words.oneOf("a jumper", "override", "memory-lock").equals("override");
    boolean in = words.oneOf("a position", "in", "out").equals("in");
    if (!draft.profile.has(override ? Trait.OVERRIDE_JUMPER : Trait.MEMORY_LOCK_JUMPER)) {
      throw new BadInput(draft.profile.id() + " has no such jumper.");
    }
    draft.needs.add(override ? Need.Plain.OVERRIDE : Need.Plain.MEMORY_LOCK);
    return performance ->
        performance.work(
            controls -> (override ? controls.override() : controls.memoryLock()).orElseThrow(), in);
  }

  private static Consumer<ScriptExecution> key(LineWords words, CaseDraft draft, boolean down) {
    String word = words.next("a key's letter").toUpperCase(Locale.ROOT);
    String keys = draft.profile.keys();
    if (word.length() != 1 || !keys.contains(word)) {
      throw new BadInput(
          keys.isEmpty()
              ? draft.profile.id() + " has no keypad."
              : "\"" + word + "\" is not a key. The keys are " + keys + ".");
    }
    char code = word.charAt(0);
    draft.needs.add(new Need.Key(code));
    return performance ->
        performance.work(controls -> Objects.requireNonNull(controls.keys().get(code)), down);
  }

  private static Consumer<ScriptExecution> hostBaud(LineWords words, CaseDraft draft) {
    int baud = Quantities.baud(String.join(" ", words.rest("a speed")));
    draft.hostBaud(baud);
    return performance -> {
      Bench bench = performance.bench();
      if (!((SerialLink) bench.rig().link()).setBaud(baud)) {
        throw bench.skip("this port cannot run at " + baud + " baud");
      }
      bench.settle();
      performance.pause(CHANGEOVER);
    };
  }

  private static Consumer<ScriptExecution> hostAddress(LineWords words, CaseDraft draft) {
    int address = words.integer("an address", 0, 0xFE);
    if (address % 2 == 1) {
      throw new BadInput(
          "That address is odd, so it is a read address. Write the manuals' even one.");
    }
    draft.needs.add(Need.Plain.I2C);
    return performance -> {
      performance.bench().settle();
      performance.bench().address(I2cAddress.ofEightBit(address));
    };
  }

  private static Consumer<ScriptExecution> upload(LineWords words, CaseDraft draft) {
    Command command = command("upload-" + words.oneOf("a kind of file", "font", "bitmap"), draft);
    int ref = words.integer("a reference number", 0, 255);
    Bytes data = words.take("file") ? file(words, draft) : BytePattern.read(words).exact();
    if (data.isEmpty() || data.size() > LARGEST_FILE) {
      throw new BadInput("A file is 1 to 65,535 bytes long.");
    }
    UploadHandshake upload = new UploadHandshake(command, ref, data);
    draft.needs.add(Need.Plain.SERIAL);
    draft.sends(upload.hostSide());
    return upload::perform;
  }

  private static Bytes file(LineWords words, CaseDraft draft) {
    String name = words.next("a path in quotes").replaceAll("^\"|\"$", "");
    try (InputStream in = Files.newInputStream(Path.of(draft.script).resolveSibling(name))) {
      return Bytes.copyOf(in.readNBytes(LARGEST_FILE + 1));
    } catch (IOException | java.nio.file.InvalidPathException e) {
      throw new BadInput(
          "The file \"" + name + "\" cannot be read. Its path counts from the script's folder.");
    }
  }
}
