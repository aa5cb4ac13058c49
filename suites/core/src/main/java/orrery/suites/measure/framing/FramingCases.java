package orrery.suites.measure.framing;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.reports.record.Reading;
import orrery.suites.bench.Case;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.baud.SpeedChange;
import orrery.suites.measure.common.HarmlessArguments;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/**
 * Counts each command's parameter bytes by replies alone. A query is put where a parameter may be
 * due: a unit that still wants one takes the query's prefix for it, and does not answer.
 */
public final class FramingCases {
  private static final String CLAUSE = "framing.parameters";
  private static final int FURTHEST = 3;

  // A unit may be deaf while it changes speed, and no manual says for how long.
  private static final long SPEED_CHANGE = 600 * TimedSerial.MILLI;

  private final TimedSerial cable;
  private final Command command;
  private final Bytes arguments;

  private FramingCases(TimedSerial cable, Command command) {
    this.cable = cable;
    this.command = command;
    int baud = cable.link.baud();
    int code = changesSpeed() ? SpeedChange.codeOf(cable.bench, baud) : 0;
    arguments =
        HarmlessArguments.of(command, cable.bench.profile(), code, baud, cable.bench.address());
  }

  public static List<Case> cases(Profile profile) {
    List<Case> cases = new ArrayList<>();
    for (Command command : profile.commands().all()) {
      if (!command.upload() && command.hazard() != Hazard.FORBIDDEN) {
        boolean open =
            command.name().matches("gpo-(on|off)")
                && profile.readings().containsKey(Question.GPO_NUMBER);
        cases.add(open ? open(command, Question.GPO_NUMBER, true) : settled(profile, command));
      }
    }
    if (profile.readings().containsKey(Question.BRIGHTNESS_99)) {
      cases.add(open(unlisted(0x99), Question.BRIGHTNESS_99, true));
    }
    if (profile.readings().containsKey(Question.WRAP_COMMANDS)) {
      cases.add(open(unlisted(0x43), Question.WRAP_COMMANDS, false));
      cases.add(open(unlisted(0x44), Question.WRAP_COMMANDS, false));
    }
    return cases;
  }

  private static Case settled(Profile profile, Command command) {
    int code = profile.speeds().get(0).code();
    Bytes whole =
        start(command)
            .plus(HarmlessArguments.of(command, profile, code, profile.baud(), profile.address()));
    // With its last parameter taken from a query, even "remember off" is no longer harmless.
    Bytes cut = whole.slice(0, whole.size() - 1).plus(SafeBytes.PROBE);
    return Procedure.onCable(
        "framing/" + command.name(),
        List.of(CLAUSE),
        mayBeCut(command) ? whole.plus(cut) : whole,
        cable -> new FramingCases(cable, command).judge());
  }

  /**
   * The question's first reading takes no parameter; its second takes one if they differ in that.
   */
  private static Case open(Command command, Question question, boolean readingsDiffer) {
    return Procedure.onCable(
        "framing/" + command.name(),
        List.of(question.id()),
        start(command).plus(SafeBytes.filler(command.length())),
        cable -> new FramingCases(cable, command).record(question, readingsDiffer));
  }

  private void judge() {
    int length = command.length();
    // The value sent last stays in the unit, unless the command can be obeyed only once.
    boolean once = command.stores() > 0 && command.reply() > 0;
    boolean fewer = !once && mayBeCut(command) && isAnsweredAfter(length - 1, false);
    boolean enough = isAnsweredAfter(length, true);
    fewer |= once && mayBeCut(command) && isAnsweredAfter(length - 1, false);
    String observed = "";
    if (!enough) {
      OptionalInt count = countUpFrom(length + 1);
      observed = count.isPresent() ? bytes(count.getAsInt()) : "no answer to the query after it";
    } else if (fewer) {
      int count = length - 1;
      while (count > 0
          && command.hazard() == Hazard.VOLATILE
          && isAnsweredAfter(count - 1, false)) {
        count--;
      }
      observed =
          bytes(count) + (count > 0 && command.hazard() != Hazard.VOLATILE ? " or fewer" : "");
    }
    String expected = (length > 0 && !mayBeCut(command) ? "at most " : "") + bytes(length);
    cable.judge(enough && !fewer, step(), expected, observed);
  }

  private void record(Question question, boolean readingsDiffer) {
    OptionalInt count = countUpFrom(0);
    int taken = count.orElse(FURTHEST);
    cable.record(step(), count.isPresent() ? bytes(taken) : "no answer to the query after it");
    if (taken > (readingsDiffer ? 1 : 0)) {
      cable.bench.add(new Reading(question.id(), Reading.NEITHER));
    } else if (readingsDiffer) {
      cable.bench.add(new Reading(question.id(), question.readings().get(taken)));
    }
  }

  private OptionalInt countUpFrom(int first) {
    // Each further try would store something in a unit that is known to misread the command.
    int tries = command.hazard() == Hazard.VOLATILE ? FURTHEST : 0;
    return IntStream.range(first, first + tries).filter(n -> isAnsweredAfter(n, true)).findFirst();
  }

  /** Whether a query that follows the opcode and so many bytes is answered. */
  private boolean isAnsweredAfter(int count, boolean likely) {
    Bytes padded = arguments.plus(Bytes.of(1).repeat(FURTHEST));
    Bytes bytes = start(command).plus(padded.slice(0, count));
    if (changesSpeed()) {
      new SpeedChange(cable).send(bytes);
      cable.pause(SPEED_CHANGE);
      // Had the unit gone to another speed, filler and a query with no rest would not be safe.
      boolean answered = cable.probe(TimedSerial.AMPLE);
      if (answered && cable.close().closedAt().isPresent() && command.length() > 1) {
        // A divisor only comes near the speed that the unit had.
        SpeedChange change = new SpeedChange(cable);
        change.to(change.command(cable.link.baud()), cable.link.baud());
      }
      return answered;
    }
    // The filler is for a unit that is still in the last command that prepared it.
    cable.bench.send(SafeBytes.filler(1).plus(bytes).plus(SafeBytes.PROBE));
    if (command.stores() > 0) {
      cable.bench.settle();
    }
    cable.link.read(command.reply(), cable.after(TimedSerial.AMPLE));
    int filler = Math.max(0, command.length() - count) + FURTHEST;
    TimedSerial.Heard heard = cable.close(filler, likely ? 1 : 0, 1);
    if (command.name().equals("flow-control-on")) {
      cable.link.write(cable.commands.bytes("flow-control-off"));
      cable.close();
    }
    return heard.replies().stream().anyMatch(reply -> reply.value() == cable.type);
  }

  /**
   * Whether a query's prefix may stand in for the last parameter. As a speed, a lock level or a
   * route for replies, 0xFE could leave a sound unit out of reach.
   */
  private static boolean mayBeCut(Command command) {
    return command.length() > 0
        && command
            .changes()
            .map(EnumSet.of(Setting.ADDRESS, Setting.CUSTOMER_DATA)::contains)
            .orElse(true);
  }

  private static Command unlisted(int opcode) {
    return Command.plain("opcode-" + Integer.toHexString(opcode), opcode, List.of(), 0);
  }

  private static Bytes start(Command command) {
    return Bytes.of(Command.PREFIX, command.opcode());
  }

  private boolean changesSpeed() {
    return command.changes().equals(Optional.of(Setting.SPEED));
  }

  private String step() {
    return "count the parameters of " + start(command);
  }

  private static String bytes(int count) {
    return count + (count == 1 ? " byte" : " bytes");
  }
}
