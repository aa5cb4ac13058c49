package orrery.suites.measure.framing;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import orrery.fixtures.model.AssumedTime;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Parameter;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.rigs.rig.SerialLink.Arrival;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.baud.SpeedChange;
import orrery.suites.measure.common.HarmlessArguments;
import orrery.suites.measure.common.TimedSerial;

/**
 * Counts a command's parameters by putting a query where one may be due. A unit that still wants a
 * parameter takes the query's prefix for it, and does not answer.
 */
final class CountByReplies {
  /** Filler behind each query, so that a command a little too long ends in the same trial. */
  private static final int SPARE = 3;

  private static final int FIRST_FEED = 16;
  private static final int LAST_FEED = 512;
  private static final String NO_ANSWER = "no answer to the query after it";

  // A unit may be deaf while it changes speed, and no manual says for how long.
  private static final long SPEED_CHANGE = 600 * TimedSerial.MILLI;

  private final TimedSerial cable;
  private final Command command;
  private final Bytes arguments;
  private final long work;

  // The manual's until the unit shows otherwise.
  private int replyLength;

  // So many bytes after the opcode have been enough to end the command in every trial.
  private int longest;
  private boolean mute;

  CountByReplies(TimedSerial cable, Command command) {
    this.cable = cable;
    this.command = command;
    Profile profile = cable.bench.profile();
    int baud = cable.link.baud();
    int code = changesSpeed() ? SpeedChange.codeOf(cable.bench, baud) : 0;
    arguments = HarmlessArguments.of(command, profile, code, baud, cable.bench.address());
    work = 2 * profile.time(new Token.Call(command, arguments)).toNanos();
    replyLength = command.reply();
    longest = command.length() + SPARE;
  }

  /**
   * Whether a query's prefix may stand in for the last parameter. As a speed, a lock level or a
   * route for replies, 0xFE could leave a sound unit out of reach.
   */
  static boolean mayBeCut(Command command) {
    return command.length() > 0
        && command
            .changes()
            .map(EnumSet.of(Setting.ADDRESS, Setting.CUSTOMER_DATA)::contains)
            .orElse(true);
  }

  FramingResult count() {
    if (cable.close(1, 0, 0).closedAt().isEmpty()) {
      // One of the commands that prepared the unit is at fault, and has a case of its own.
      cable.record("ask before the count", "no answer until the unit was brought into step");
      feed();
    }
    if (mute) {
      return new FramingResult.Failed("no answer even before the command");
    }
    return changesSpeed() ? countSpeedCommand() : countOtherCommand();
  }

  private FramingResult countOtherCommand() {
    int length = command.length();
    // The value sent last stays in the unit, unless the command can be obeyed only once.
    boolean cutFirst = command.reply() == 0;
    boolean fewer = cutFirst && isAnsweredWhenCut();
    Bytes whole = mute ? Bytes.EMPTY : trial(length, true);
    if (!isAnswered(whole)) {
      Optional<FramingResult> longer = explain(whole);
      if (longer.isPresent()) {
        return longer.get();
      }
    }
    if (!(cutFirst ? fewer : isAnsweredWhenCut())) {
      return FramingResult.exactly(length);
    }
    if (answersAfterEveryOtherCut()) {
      return new FramingResult.Failed(FramingCases.PREFIX_ENDS_COMMANDS);
    }
    // A stored command is not cut so short that the query's bytes would say where to store.
    Parameter last = command.parameters().get(command.parameters().size() - 1);
    int least = command.hazard() == Hazard.VOLATILE ? 0 : length - last.length();
    int count = fewestAnswered(least, length - 1);
    if (cutFirst && command.stores() > 0 && least < length - 1) {
      trial(length, true);
    }
    return new FramingResult.Counted(
        count == least ? ByteCount.orFewer(count) : ByteCount.exactly(count));
  }

  /** Finds why the whole command went wrong. Empty if only the length of its reply is at fault. */
  private Optional<FramingResult> explain(Bytes whole) {
    int length = command.length();
    if (mute) {
      return Optional.of(new FramingResult.Failed(NO_ANSWER));
    }
    // A unit that misreads where or how to answer could be put out of reach by another try.
    if (command.changes().filter(setting -> setting != Setting.CUSTOMER_DATA).isPresent()) {
      return Optional.of(new FramingResult.Counted(ByteCount.moreThan(length)));
    }
    int enough = longest;
    if (command.reply() > 0) {
      Bytes heard = trial(enough, true);
      if (!endsWithType(heard)) {
        return Optional.of(new FramingResult.Failed(NO_ANSWER));
      }
      replyLength = heard.size() - 1;
      reportReplyLength();
      if (isAnswered(whole)) {
        return Optional.empty();
      }
    }
    int count = fewestAnswered(length, enough + 1);
    return Optional.of(
        count == length || count > enough
            ? new FramingResult.Failed(count == length ? NO_ANSWER + ", once" : NO_ANSWER)
            : FramingResult.exactly(count));
  }

  private void reportReplyLength() {
    if (replyLength != command.reply()) {
      String joint = replyLength < command.reply() ? " of " : ", not ";
      cable.judge(
          false,
          "count the reply to " + FramingCases.start(command),
          ByteCount.exactly(command.reply()).toString(),
          "the reply has " + ByteCount.exactly(replyLength) + joint + command.reply());
      // The rest of an overlong reply may have passed for the closing answer.
      cable.bench.resynchronise();
    }
  }

  /** The least count that is answered, by halving; {@code most} is taken to be. */
  private int fewestAnswered(int least, int most) {
    int low = least;
    int high = most;
    while (low < high && !mute) {
      int middle = (low + high) / 2;
      if (isAnswered(trial(middle, false))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }

  /**
   * An answer does not tell whether the command had ended or the query's prefix ended it. The first
   * other command that takes a prefix for its parameter does.
   */
  private boolean answersAfterEveryOtherCut() {
    List<Command> others =
        cable.commands.all().stream()
            .filter(other -> other.hazard() == Hazard.VOLATILE && other.undo().isEmpty())
            .filter(other -> other.length() > 0 && !other.name().equals(command.name()))
            .toList();
    return !others.isEmpty()
        && others.stream().allMatch(other -> new CountByReplies(cable, other).isAnsweredWhenCut());
  }

  private boolean isAnsweredWhenCut() {
    return mayBeCut(command) && isAnswered(trial(command.length() - 1, false));
  }

  private boolean isAnswered(Bytes heard) {
    return command.reply() == 0
        ? heard.stream().anyMatch(value -> value == cable.type)
        : heard.size() == replyLength + 1 && endsWithType(heard);
  }

  private boolean endsWithType(Bytes heard) {
    return !heard.isEmpty() && heard.get(heard.size() - 1) == cable.type;
  }

  /**
   * Sends the opcode, so many bytes and a query, and gives all that comes back. It leaves the unit
   * in step, or else marks it as mute.
   *
   * @param likely whether the query's answer is worth waiting for
   */
  private Bytes trial(int count, boolean likely) {
    Bytes padded = arguments.plus(SafeBytes.filler(count)).slice(0, count);
    cable.bench.send(FramingCases.start(command).plus(padded));
    if (command.stores() > 0 && count > cable.bench.profile().buffer() / 2) {
      // A unit that takes far fewer is storing them now, and the surplus has filled its buffer.
      cable.pause(work);
    }
    cable.bench.send(SafeBytes.PROBE);
    List<Arrival> heard = new ArrayList<>();
    if (likely) {
      heard.addAll(cable.link.read(replyLength + 1, cable.after(work + TimedSerial.AMPLE)));
    } else if (work > TimedSerial.AMPLE / 2) {
      cable.bench.settle();
    }
    if (replyLength == 0 && isAnswered(values(heard))) {
      cable.bench.caughtUp();
    } else {
      endCommand(count + SafeBytes.PROBE.size(), heard);
    }
    if (command.name().equals("flow-control-on")) {
      cable.link.write(cable.commands.bytes("flow-control-off"));
      cable.close(0, 0, 0);
    }
    return values(heard);
  }

  /** Gives the unit whatever it may still want after so many bytes, and gathers its replies. */
  private void endCommand(int sent, List<Arrival> heard) {
    int filler = Math.max(0, longest - sent);
    cable.bench.send(SafeBytes.filler(filler));
    // The reply is read before the closing query is sent, since it can hold the same byte.
    int owed = Math.max(0, replyLength - heard.size());
    heard.addAll(cable.link.read(owed, cable.after(work + TimedSerial.AMPLE)));
    TimedSerial.Heard rest = cable.close(0, 0, Math.max(0, replyLength + 1 - heard.size()));
    heard.addAll(rest.replies());
    if (rest.closedAt().isEmpty()) {
      longest = sent + filler + SafeBytes.PROBE.size() + feed();
    }
  }

  /** Sends ever more filler until a query is answered, and gives how many bytes that took. */
  private int feed() {
    cable.bench.note("no answer; sending filler until the unit is in step again");
    int fed = 0;
    for (int batch = FIRST_FEED; batch <= LAST_FEED; batch *= 2) {
      cable.bench.send(SafeBytes.filler(batch));
      fed += batch + SafeBytes.PROBE.size();
      if (cable.close(0, 0, 0).closedAt().isPresent()) {
        mute = !cable.bench.resynchronise();
        return fed;
      }
    }
    mute = true;
    return fed;
  }

  /** An early answer ends the count. Only a long wait tells a deaf unit from a hungry one. */
  private FramingResult countSpeedCommand() {
    long brief = work + 2 * cable.bench.profile().time(AssumedTime.BAUD_RECOVERY).toNanos();
    SpeedChange change = new SpeedChange(cable);
    if (!answersAfterSpeedCommand(brief, SPEED_CHANGE / 4)) {
      if (!cable.answers(TimedSerial.AMPLE)) {
        return new FramingResult.Failed(NO_ANSWER);
      }
      cable.bench.note("it may still have been changing speed: once more, with a longer wait");
      if (!answersAfterSpeedCommand(SPEED_CHANGE, TimedSerial.AMPLE)) {
        return new FramingResult.Counted(ByteCount.moreThan(command.length()));
      }
    }
    if (cable.close(0, 0, 0).closedAt().isPresent() && command.length() > 1) {
      // A divisor only comes near the speed that the unit had.
      change.to(change.command(cable.link.baud()), cable.link.baud());
    }
    return FramingResult.exactly(command.length());
  }

  private boolean answersAfterSpeedCommand(long pause, long patience) {
    new SpeedChange(cable).send(FramingCases.start(command).plus(arguments));
    cable.pause(Math.max(pause, SafeBytes.REST.toNanos()));
    // Had the unit gone to another speed, filler and a query with no rest would not be safe.
    return cable.probe(patience);
  }

  private boolean changesSpeed() {
    return command.changes(Setting.SPEED);
  }

  private static Bytes values(List<Arrival> arrivals) {
    return Bytes.of(arrivals.stream().mapToInt(Arrival::value).toArray());
  }
}
