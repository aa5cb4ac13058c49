package orrery.suites.link;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.guard.Garbling;
import orrery.suites.guard.Hearing;
import orrery.suites.guard.Refused;
import orrery.suites.guard.Risk;
import orrery.suites.guard.UnitBelief;

/** Owns the belief about a unit. No byte goes out without it, and every answer comes past it. */
public final class Guard {
  private final boolean hearsReplies;
  private UnitBelief belief;
  private Permit permit = Permit.VOLATILE;
  private OptionalInt type = OptionalInt.empty();
  // A type query has gone out at the host's present speed, with no stored command after it.
  private boolean asked;
  private boolean askedLast;
  private int memoryWrites;
  private long answers;

  Guard(UnitBelief belief, boolean hearsReplies) {
    this.belief = belief;
    this.hearsReplies = hearsReplies;
  }

  /** A unit that cannot be asked is taken to be where the manual puts it. */
  UnitBelief belief() {
    return hearsReplies ? belief : belief.trustingTheManual();
  }

  /** Changes the belief for something that the bytes do not show. */
  public void believe(UnaryOperator<UnitBelief> change) {
    belief = change.apply(belief());
  }

  public void permit(Permit next) {
    permit = next;
  }

  public Permit permit() {
    return permit;
  }

  /** From now on, this byte after a type query shows at which speed the unit is. */
  public void expectType(int answer) {
    type = OptionalInt.of(answer);
  }

  /** How often the unit has been heard. */
  public long answers() {
    return answers;
  }

  /** How many commands that write non-volatile memory have gone out. */
  public int memoryWrites() {
    return memoryWrites;
  }

  /**
   * Lets bytes go out, and gives what they mean.
   *
   * @throws Refused if the unit could make something of them that is not permitted
   */
  List<Token> admit(Bytes bytes, int hostBaud) {
    List<Hearing> hearings = new ArrayList<>();
    UnitBelief next = belief();
    for (int at = 0; at < bytes.size(); ) {
      Hearing heard = next.hear(bytes.slice(at, bytes.size()), hostBaud);
      check(heard, next, hostBaud);
      hearings.add(heard);
      at += heard.length();
      next = hearsReplies ? heard.after() : heard.after().trustingTheManual();
    }
    List<Token> tokens = new ArrayList<>();
    for (Hearing heard : hearings) {
      heard.stored().forEach(permit.beforeStoring());
      for (Command command : heard.begun()) {
        if (command.changes().isPresent() && !command.equals(belief.pending().orElse(null))) {
          permit.beforeStoring().accept(standIn(command));
        }
      }
      tokens.addAll(heard.tokens());
    }
    belief = next;
    follow(tokens);
    return tokens;
  }

  private void check(Hearing heard, UnitBelief before, int hostBaud) {
    Risk misheard =
        heard.worstMisheard().map(each -> Risk.misheard(each, before, hostBaud)).orElse(Risk.NONE);
    if (misheard.hazard().exceeds(permit.misheard())) {
      throw new Refused(misheard.hazard(), "the rest was not sent, because " + misheard.cause());
    }
    Risk meant = Risk.NONE;
    for (Token.Call call : heard.stored()) {
      meant = meant.worse(new Risk(call.hazard(), call.command().name()));
    }
    for (Command command : heard.begun()) {
      if (command.harmless().isEmpty()) {
        meant = meant.worse(new Risk(command.hazard(), command.name()));
      }
    }
    if (meant.hazard().exceeds(permit.ceiling())) {
      throw new Refused(
          meant.hazard(),
          "the rest was not sent, because the unit would hear %s, which was not foreseen"
              .formatted(meant.cause()));
    }
  }

  private static Token.Call standIn(Command command) {
    return new Token.Call(command, Bytes.of(HazardAnalysis.FILLER).repeat(command.length()));
  }

  private void follow(List<Token> tokens) {
    askedLast = false;
    for (Token token : tokens) {
      askedLast = false;
      if (token instanceof Token.Call call) {
        askedLast = call.command().opcode() == Garbling.PROBE.get(1);
        asked = askedLast || (asked && call.hazard() == Hazard.VOLATILE);
        memoryWrites += call.command().stores() > 0 ? 1 : 0;
      }
    }
  }

  /** Notes a byte from the unit. */
  void received(int value, int hostBaud) {
    if (asked && type.equals(OptionalInt.of(value))) {
      answers++;
      boolean doubted = belief.isInDoubt();
      if (doubted
          || belief.speed().needsProof()
          || !belief.speed().isShownAt(hostBaud)
          || !belief.repliesHere()) {
        belief = belief.heardAt(hostBaud);
      }
      if (doubted && askedLast && belief.isIdle()) {
        belief = belief.inStep();
      }
    }
  }

  /** The host has changed its speed, or the unit has restarted: earlier queries show nothing. */
  void forgetQueries() {
    asked = false;
    askedLast = false;
  }
}
