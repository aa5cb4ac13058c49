package orrery.suites.bench;

import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Setting;
import orrery.fixtures.protocol.Token;
import orrery.suites.guard.Hearing;
import orrery.suites.guard.PlannedStep;
import orrery.suites.guard.Risk;
import orrery.suites.guard.UnitBelief;

/**
 * What a case could do to a unit, worked out by letting a {@link UnitBelief} hear its steps.
 *
 * @param calls the commands that are not volatile, and that the unit hears as they are sent
 * @param misheard the worst that it may hear although none was meant
 * @param strands why no way back from a change of speed could be checked, or empty
 * @param exact false if the calls are a measurement's samples, whose parameters mean nothing
 * @param toUndo the names of the commands used whose effect the profile has undone after a case
 */
public record HazardAnalysis(
    List<Token.Call> calls, Risk misheard, String strands, boolean exact, List<String> toUndo) {
  /** What ends a command that a case leaves half sent: a blank, which is no opcode. */
  public static final int FILLER = 0x20;

  /** How many bytes are heard at a time, so that a long send needs little memory. */
  public static final int PIECE = 4096;

  /** For bytes that a sound unit hears at its factory speed. */
  public static HazardAnalysis of(Bytes bytes, Profile profile) {
    return of(List.of(new PlannedStep.Samples(bytes)), profile, profile.baud());
  }

  /** For a sound unit on a cable at this speed. */
  public static HazardAnalysis of(List<PlannedStep> steps, Profile profile, int baud) {
    return of(steps, UnitBelief.onCable(profile, baud), baud);
  }

  /** A command left half sent counts as it will be once the filler has ended it. */
  public static HazardAnalysis of(List<PlannedStep> steps, UnitBelief start, int hostBaud) {
    Walk walk = new Walk(start, hostBaud);
    steps.forEach(walk::take);
    walk.finishCommand();
    return new HazardAnalysis(
        List.copyOf(walk.calls), walk.misheard, walk.strands, walk.exact, List.copyOf(walk.toUndo));
  }

  /** The worst hazard by the command table alone. What a rig lacks can make it worse. */
  public Hazard hazard() {
    return worst().hazard();
  }

  /** What sets that hazard, or empty. */
  public String cause() {
    return worst().cause();
  }

  public Set<Setting> changes() {
    return calls.stream()
        .flatMap(call -> call.command().changes().stream())
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Setting.class)));
  }

  /** What is sent after the case. */
  public Bytes undo(Profile unit) {
    return Bytes.join(
        toUndo.stream()
            .flatMap(name -> unit.commands().named(name).stream())
            .map(Command::undo)
            .distinct()
            .toList());
  }

  private Risk worst() {
    return calls.stream()
        .map(call -> new Risk(call.hazard(), call.command().name()))
        .reduce(Risk.NONE, Risk::worse)
        .worse(misheard);
  }

  private static final class Walk {
    private final Set<Token.Call> calls = new LinkedHashSet<>();
    private final Set<String> toUndo = new LinkedHashSet<>();
    private Risk misheard = Risk.NONE;
    private String strands = "";
    private boolean exact = true;
    private boolean begun;
    private UnitBelief belief;
    private int hostBaud;

    Walk(UnitBelief belief, int hostBaud) {
      this.belief = belief;
      this.hostBaud = hostBaud;
    }

    void take(PlannedStep step) {
      if (step instanceof PlannedStep.Send send) {
        send(send.bytes());
      } else if (step instanceof PlannedStep.Samples samples) {
        exact = false;
        send(samples.bytes());
      } else if (step instanceof PlannedStep.HostBaud host) {
        hostBaud = hostBaud == 0 ? 0 : host.baud();
        belief = belief.rested();
      } else if (step instanceof PlannedStep.OverrideJumper jumper) {
        belief = belief.withOverrideJumper(jumper.in());
      } else {
        // What has been stored of a half-sent command stays stored.
        finishCommand();
        belief = belief.restarted().trustingTheManual();
      }
    }

    void finishCommand() {
      while (begun || belief.pending().isPresent()) {
        send(Bytes.of(FILLER));
      }
    }

    private void send(Bytes bytes) {
      for (int at = 0; at < bytes.size(); ) {
        Hearing heard = belief.hear(bytes.slice(at, at + PIECE), hostBaud);
        at += heard.length();
        note(heard);
        // The link looks for the unit after a speed command, and judges the rest by what it finds.
        belief = exact ? heard.after().trustingTheManual() : heard.after().assumedAt(hostBaud);
      }
      if (belief.pending().flatMap(Command::changes).equals(Optional.of(Setting.SPEED))) {
        strands = "a speed command is left half sent, and whatever comes next would be its code";
      }
    }

    private void note(Hearing heard) {
      calls.addAll(heard.stored());
      begun = !heard.begun().isEmpty();
      if (heard.worstMisheard().isPresent()) {
        misheard = misheard.worse(Risk.misheard(heard.worstMisheard().get(), belief, hostBaud));
      }
      if (exact
          && heard.after().mayBeSilenced()
          && heard.stored().stream().anyMatch(call -> call.changes(Setting.SPEED))) {
        strands = "it sends a speed command while the unit cannot answer";
      }
      for (Token token : heard.tokens()) {
        if (token instanceof Token.Call call && !call.command().undo().isEmpty()) {
          toUndo.add(call.command().name());
        }
      }
    }
  }
}
