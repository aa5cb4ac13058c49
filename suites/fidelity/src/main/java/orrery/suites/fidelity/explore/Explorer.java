package orrery.suites.fidelity.explore;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orrery.fixtures.input.UserText;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Command;
import orrery.fixtures.protocol.Hazard;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Unit;
import orrery.rigs.rig.RigFailure;
import orrery.suites.bench.Case;
import orrery.suites.script.Scripts;
import orrery.suites.session.Session;

/** Runs seeded sequences on two units, and shrinks each difference to the fewest steps. */
public final class Explorer {
  private final Profile profile;
  private final ExploredUnit subject;
  private final ExploredUnit reference;
  private final RandomSequences sequences;
  private final List<String> blankSlate;
  private final Set<String> found = new HashSet<>();
  private int tried;
  private int compared;

  /** Greets both units. Throws {@link RigFailure} if one does not answer. */
  public Explorer(Profile profile, ExploredUnit subject, ExploredUnit reference, long seed) {
    this.profile = profile;
    this.subject = subject;
    this.reference = reference;
    List<Unit> units = List.of(subject.session().unit(), reference.session().unit());
    boolean virtual = units.stream().noneMatch(unit -> unit.rig().real());
    boolean keys = units.stream().allMatch(unit -> unit.rig().controls().contains("keys"));
    // What tells one unit from another is no difference in behaviour.
    Set<String> identity =
        virtual ? Set.of() : Set.of("read-version", "read-customer-data", "read-serial-number");
    this.sequences =
        new RandomSequences(profile, seed, virtual, keys ? profile.keys() : "", identity);
    this.blankSlate = virtual ? List.of() : blankSlate(profile);
  }

  /** How many sequences have been tried, without those of shrinking. */
  public int tried() {
    return tried;
  }

  /** Whether there was anything that both sides could observe. */
  public boolean comparedAnything() {
    return compared > 0;
  }

  /** Tries one more sequence, and gives the difference that it shows, shrunk, if that is new. */
  public Optional<FoundDifference> next() {
    tried++;
    Optional<FoundDifference> shrunk = contrast(sequences.next()).map(this::shrink);
    shrunk
        .flatMap(
            d ->
                d.steps().stream()
                    .filter(line -> !Set.of("text", "wait").contains(RandomSequences.moveOf(line)))
                    .reduce((a, b) -> b))
        .ifPresent(sequences::retire);
    return shrunk.filter(difference -> found.add(difference.name()));
  }

  private FoundDifference shrink(FoundDifference start) {
    FoundDifference best = start;
    for (boolean smaller = true; smaller; ) {
      Optional<FoundDifference> next =
          simpler(best.steps()).map(this::contrast).flatMap(Optional::stream).findFirst();
      smaller = next.isPresent();
      best = next.orElse(best);
    }
    return best;
  }

  /** The steps with a run of them left out, longest runs first, and then with a text halved. */
  private static Stream<List<String>> simpler(List<String> steps) {
    List<List<String>> simpler = new ArrayList<>();
    for (int run = steps.size(); run > 0; run = run > 3 ? run / 2 : run - 1) {
      for (int from = 0; from + run <= steps.size(); from += run > 2 ? run : 1) {
        List<String> fewer = new ArrayList<>(steps);
        fewer.subList(from, from + run).clear();
        simpler.add(fewer);
      }
    }
    for (int i = 0; i < steps.size(); i++) {
      String line = steps.get(i);
      int letters = line.length() - "send \"\"".length();
      if (RandomSequences.moveOf(line).equals("text") && letters > 1) {
        List<String> shorter = new ArrayList<>(steps);
        shorter.set(i, line.substring(0, line.length() - 1 - letters / 2) + "\"");
        simpler.add(shorter);
      }
    }
    return simpler.stream();
  }

  private Optional<FoundDifference> contrast(List<String> steps) {
    Case each = parse(steps);
    if (!blankSlate.isEmpty() && !isSafe(each)) {
      return Optional.empty();
    }
    CaseResult seen = run(subject, each);
    CaseResult wanted = run(reference, each);
    compared += ResultComparison.common(seen, wanted);
    return ResultComparison.of(steps, seen, wanted, profile.glass());
  }

  /** A real unit may frame a command otherwise, so no prefix may hide among the arguments. */
  private boolean isSafe(Case each) {
    Bytes sends = each.sends();
    return IntStream.range(1, sends.size())
        .filter(i -> sends.get(i - 1) == Command.PREFIX)
        .allMatch(
            i ->
                profile
                    .commands()
                    .withOpcode(sends.get(i))
                    .filter(c -> c.hazard() == Hazard.VOLATILE)
                    .isPresent());
  }

  private CaseResult run(ExploredUnit side, Case each) {
    Session session = side.session();
    if (!blankSlate.isEmpty()) {
      session.run(read(blankSlate));
    }
    CaseResult result = session.run(each);
    if (!session.stopped().isEmpty() && session.unit().rig().real()) {
      throw new RigFailure(session.stopped());
    }
    return result;
  }

  private Case parse(List<String> steps) {
    List<String> lines = new ArrayList<>(List.of("case sequence"));
    lines.addAll(steps);
    lines.addAll(ResultComparison.observations(profile));
    return read(lines);
  }

  private Case read(List<String> lines) {
    return Scripts.read(new UserText("explore", String.join("\n", lines)), profile).get(0);
  }

  /** A case that resets what outlasts a case on a real unit, so that sequences stand alone. */
  private static List<String> blankSlate(Profile profile) {
    List<String> lines = new ArrayList<>(List.of("case blank-slate", "record backlight"));
    if (profile.commands().has("define-char")) {
      lines.addAll(List.of("for slot in 0..7", "send define-char {slot} 0*8", "end"));
    }
    if (profile.commands().has("init-bar")) {
      lines.addAll(
          List.of("for ref in 0..15", "send init-bar {ref} 0 0 0 1 1", "end", "send line 0 0 0 0"));
    }
    return lines;
  }
}
