package orrery.suites.measure.framing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.Check;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;
import orrery.suites.bench.Bench;
import orrery.suites.bench.Case;
import orrery.suites.bench.Need;
import orrery.suites.bench.OpenQuestion;
import orrery.suites.bench.SafeBytes;
import orrery.suites.measure.common.HarmlessArguments;
import orrery.suites.measure.common.Procedure;
import orrery.suites.measure.common.TimedSerial;

/** Counts each command's parameter bytes: by replies, or on a mute unit by the screen. */
public final class FramingCases {
  /** What is observed in place of a count on a unit that takes no 0xFE for a parameter. */
  public static final String PREFIX_ENDS_COMMANDS =
      "0xFE is taken for a new command where a parameter is due";

  private static final String CLAUSE = "framing.parameters";

  private FramingCases() {}

  public static List<Case> cases(Profile profile) {
    List<Case> cases = new ArrayList<>();
    for (Command command : profile.commands().all()) {
      if (!command.upload() && command.hazard() != Hazard.FORBIDDEN) {
        boolean open =
            command.name().matches("gpo-(on|off)")
                && profile.readings().containsKey(Question.GPO_NUMBER);
        cases.add(open ? open(command, Question.GPO_NUMBER) : settled(profile, command));
      }
    }
    if (profile.readings().containsKey(Question.BRIGHTNESS_99)) {
      cases.add(open(unlisted(0x99), Question.BRIGHTNESS_99));
    }
    if (profile.readings().containsKey(Question.WRAP_COMMANDS)) {
      cases.add(open(unlisted(0x43), Question.WRAP_COMMANDS));
      cases.add(open(unlisted(0x44), Question.WRAP_COMMANDS));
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
    boolean mayBeCut = CountByReplies.mayBeCut(command);
    ByteCount due = ByteCount.exactly(command.length());
    String expected = (command.length() > 0 && !mayBeCut ? "at most " : "") + due;
    return counting(
        command,
        CLAUSE,
        mayBeCut ? whole.plus(cut) : whole,
        expected,
        (bench, count) ->
            bench.add(
                Check.judged(
                    sense(bench),
                    count.equals(due),
                    step(command),
                    expected,
                    count.equals(due) ? expected : count.toString())));
  }

  private static Case open(Command command, Question question) {
    return counting(
        command,
        question.id(),
        start(command).plus(SafeBytes.filler(command.length())),
        "",
        (bench, count) -> record(bench, command, question, count));
  }

  /** A question's first reading takes no parameter. Its second takes one, but for the wrap's. */
  private static void record(Bench bench, Command command, Question question, ByteCount count) {
    boolean byCount = question != Question.WRAP_COMMANDS;
    boolean fits = count.kind() == ByteCount.Kind.EXACTLY && count.bytes() <= (byCount ? 1 : 0);
    Check check = Check.of(sense(bench), Verdict.RECORDED, step(command), "", count.toString());
    if (byCount) {
      new OpenQuestion(question.id(), true)
          .answer(
              bench,
              fits ? Optional.of(question.readings().get(count.bytes())) : Optional.empty(),
              fits
                  ? check
                  : Check.judged(
                      sense(bench), false, step(command), "at most 1 byte", count.toString()));
    } else if (fits) {
      bench.add(check);
    } else {
      new OpenQuestion(question.id(), false).answer(bench, Optional.empty(), check);
    }
  }

  private static Case counting(
      Command command,
      String clause,
      Bytes sends,
      String expected,
      BiConsumer<Bench, ByteCount> judge) {
    return new Procedure(
        "framing/" + command.name(),
        List.of(clause),
        Set.of(Need.Plain.SERIAL),
        SafeBytes.PROBE.plus(sends),
        bench -> {
          FramingResult result =
              bench.canAsk()
                  ? new CountByReplies(new TimedSerial(bench), command).count()
                  : CountByScreen.count(bench, command);
          if (result instanceof FramingResult.Counted counted) {
            judge.accept(bench, counted.count());
          } else if (result instanceof FramingResult.Failed failed) {
            String wanted = expected.isEmpty() ? "it carries on" : expected;
            bench.add(Check.judged(sense(bench), false, step(command), wanted, failed.observed()));
          } else if (result instanceof FramingResult.Unseen unseen) {
            bench.add(Check.unobserved(sense(bench), step(command), expected, unseen.why()));
          }
        });
  }

  private static Sense sense(Bench bench) {
    return bench.canAsk() ? Sense.REPLY : Sense.SCREEN;
  }

  private static Command unlisted(int opcode) {
    return Command.plain("opcode-" + Integer.toHexString(opcode), opcode, List.of(), 0);
  }

  static Bytes start(Command command) {
    return Bytes.of(Command.PREFIX, command.opcode());
  }

  private static String step(Command command) {
    return "count the parameters of " + start(command);
  }
}
