package orrery.suites.run;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Token;
import orrery.fixtures.protocol.Uart;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.guard.Hearing;
import orrery.suites.guard.PlannedStep;
import orrery.suites.guard.Risk;
import orrery.suites.guard.UnitBelief;
import orrery.suites.session.CaseAdmission;

/** Shows what a run would send and what a sound unit would hear, and opens no port. */
public final class DryRun {
  private static final int BYTES_A_LINE = 16;

  private final PrintWriter out;
  private UnitBelief belief;
  private int hostBaud;

  private DryRun(PrintWriter out, Profile profile, int baud) {
    this.out = out;
    this.belief = UnitBelief.onCable(profile, baud);
    this.hostBaud = baud;
  }

  public static void print(RunRequest request, PrintWriter out) {
    List<CaseSelection.Planned> planned = request.selection().plan(request.candidates());
    Set<String> prepared = new HashSet<>();
    for (CaseSelection.Planned next : planned) {
      Profile profile = next.profile();
      int baud = request.rig().baud(profile);
      if (prepared.add(profile.id())) {
        out.println("Before each case on " + profile.id() + ", at " + baud + " baud");
        new DryRun(out, profile, baud).print(new PlannedStep.Send(profile.prepare()));
      }
      List<Risk> risks =
          request
              .rig()
              .wayBack(profile)
              .risks(HazardAnalysis.of(next.each().plan(), profile, baud));
      Optional<String> refusal =
          risks.stream()
              .flatMap(risk -> CaseAdmission.forbids(risk, request.policy()).stream())
              .findFirst()
              .map(why -> "  skipped on a real module: " + why);
      out.println(
          next
              + "  ["
              + Spelling.of(CaseAdmission.worst(risks))
              + "]"
              + CaseAdmission.unmet(next.each())
                  .map(why -> "  skipped: " + why)
                  .or(() -> refusal)
                  .orElse(""));
      next.each().plan().forEach(new DryRun(out, profile, baud)::print);
    }
    out.println(
        planned.size() + " case(s). Nothing was sent. The port and the unit may rule out more.");
  }

  private void print(PlannedStep step) {
    if (step instanceof PlannedStep.Send send) {
      print(send.bytes(), false);
    } else if (step instanceof PlannedStep.Samples samples) {
      out.println("  (a measurement, which sends these as often as its trials need)");
      print(samples.bytes(), true);
    } else if (step instanceof PlannedStep.HostBaud host) {
      out.println("  (the host goes to " + host.baud() + " baud)");
      hostBaud = host.baud();
    } else if (step instanceof PlannedStep.OverrideJumper jumper) {
      belief = belief.withOverrideJumper(jumper.in());
    } else {
      out.println("  (the power goes off and on)");
      belief = belief.restarted().trustingTheManual();
    }
  }

  private void print(Bytes bytes, boolean samples) {
    List<Token> tokens = new ArrayList<>();
    int from = 0;
    for (int i = 0; i < bytes.size(); i++) {
      boolean clear = belief.speed().likely().stream().anyMatch(baud -> Uart.agree(baud, hostBaud));
      Hearing heard = belief.assumedAt(hostBaud).hear(bytes.slice(i, i + 1), hostBaud);
      boolean moves = heard.after().speed().needsProof() && !samples && clear;
      belief = moves ? heard.after().trustingTheManual() : heard.after().withSpeedOf(belief);
      tokens.addAll(heard.tokens());
      boolean plain =
          heard.tokens().stream()
              .allMatch(token -> token instanceof Token.Text || token instanceof Token.Upload);
      boolean breaks =
          !plain
              || i + 1 - from >= BYTES_A_LINE
              || (belief.isIdle() && i + 1 < bytes.size() && bytes.get(i + 1) == Command.PREFIX);
      if (i + 1 == bytes.size() || (!heard.tokens().isEmpty() && breaks)) {
        String meaning = clear ? Token.say(tokens) : "garbled: the unit is at another speed";
        out.println(
            String.format(Locale.ROOT, "  %-48s %s", bytes.slice(from, i + 1), meaning)
                .stripTrailing());
        tokens.clear();
        from = i + 1;
      }
    }
  }
}
