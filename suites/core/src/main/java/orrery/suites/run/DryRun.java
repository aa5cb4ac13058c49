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
import orrery.fixtures.protocol.Decoder;
import orrery.fixtures.protocol.Token;
import orrery.suites.bench.HazardAnalysis;
import orrery.suites.script.Scripts;
import orrery.suites.session.CaseAdmission;

/** Shows what a run would send, and opens no port. */
public final class DryRun {
  private static final int BYTES_A_LINE = 16;

  private DryRun() {}

  public static void print(RunRequest request, PrintWriter out) {
    List<CaseSelection.Planned> planned = request.selection().plan(request.candidates());
    Set<String> prepared = new HashSet<>();
    for (CaseSelection.Planned next : planned) {
      Profile profile = next.profile();
      if (prepared.add(profile.id())) {
        out.println("Before each case on " + profile.id());
        print(profile.prepare(), profile, out);
      }
      HazardAnalysis exposure = HazardAnalysis.of(next.each().sends(), profile);
      Optional<String> refusal = CaseAdmission.hazard(exposure, request.policy());
      out.println(
          next
              + "  ["
              + Spelling.of(exposure.hazard())
              + "]"
              + CaseAdmission.unmet(next.each())
                  .map(why -> "  skipped: " + why)
                  .or(() -> refusal.map(why -> "  skipped on a real module: " + why))
                  .orElse(""));
      if (!Scripts.isScripted(next.each())) {
        out.println("  (a measurement, which sends these as often as its trials need)");
      }
      print(next.each().sends(), profile, out);
    }
    out.println(planned.size() + " case(s). Nothing was sent.");
  }

  private static void print(Bytes bytes, Profile profile, PrintWriter out) {
    Decoder decoder = new Decoder(profile.commands());
    List<Token> tokens = new ArrayList<>();
    int from = 0;
    for (int i = 0; i < bytes.size(); i++) {
      Optional<Token> token = decoder.accept(bytes.get(i));
      token.ifPresent(tokens::add);
      boolean plain =
          token.filter(t -> t instanceof Token.Text || t instanceof Token.Upload).isPresent();
      boolean last = i + 1 == bytes.size();
      boolean full = i + 1 - from >= BYTES_A_LINE;
      if (last
          || (token.isPresent()
              && (!plain || full || (decoder.isIdle() && bytes.get(i + 1) == Command.PREFIX)))) {
        out.println(
            String.format(Locale.ROOT, "  %-48s %s", bytes.slice(from, i + 1), Token.say(tokens))
                .stripTrailing());
        tokens.clear();
        from = i + 1;
      }
    }
  }
}
