package orrery.reports.summary;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Remedy;
import orrery.reports.record.Sense;
import orrery.reports.record.Verdict;

/** What a rig left untested, and the one thing that would add most to it. */
public final class RigLimits {
  private final UnitRun run;
  private final Map<Sense, Long> unobserved = new EnumMap<>(Sense.class);
  private final Map<String, Long> skipped;

  private record Gain(long cases, String sentence) {}

  private RigLimits(UnitRun run) {
    this.run = run;
    this.skipped = run.skipped();
    for (CaseResult result : run.cases()) {
      result.checks().stream()
          .filter(check -> check.verdict() == Verdict.UNOBSERVED)
          .map(Check::sense)
          .distinct()
          .forEach(sense -> unobserved.merge(sense, 1L, Long::sum));
    }
  }

  /** At most two sentences, and none if everything was sent and observed. */
  public static List<String> of(UnitRun run) {
    RigLimits limits = new RigLimits(run);
    // Nothing can be added to a capture that has been taken.
    boolean live = !run.unit().rig().kind().endsWith("capture");
    return Stream.concat(
            limits.untested().stream(), limits.bestAddition().filter(any -> live).stream())
        .toList();
  }

  private Optional<String> untested() {
    List<String> parts = new ArrayList<>();
    unobserved.entrySet().stream()
        .sorted(Map.Entry.<Sense, Long>comparingByValue().reversed())
        .forEach(
            each ->
                parts.add(
                    part(each.getKey()) + " in " + ReportWording.count(each.getValue(), "case")));
    long unsent = skipped.values().stream().mapToLong(Long::longValue).sum();
    if (unsent > 0) {
      parts.add(
          ReportWording.count(unsent, "case")
              + (unsent == 1 ? " that was" : " that were")
              + " skipped");
    }
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of("Not tested on this rig: " + ReportWording.listed(parts) + ".");
  }

  private Optional<String> bestAddition() {
    List<Gain> gains = new ArrayList<>();
    run.cases().stream()
        .flatMap(
            result -> result.checks().stream().flatMap(check -> remedy(check).stream()).distinct())
        .collect(Collectors.groupingBy(remedy -> remedy, LinkedHashMap::new, Collectors.counting()))
        .forEach((remedy, cases) -> gains.add(new Gain(cases, "To test more, " + remedy + ".")));
    skipped.forEach(
        (why, cases) -> {
          String which = cases == 1 ? "One case" : "Each of " + ReportWording.count(cases, "case");
          gains.add(new Gain(cases, which + " was skipped because " + why + "."));
        });
    return gains.stream().max(Comparator.comparingLong(Gain::cases)).map(Gain::sentence);
  }

  /** What a sense observes, such as {@code the outputs}. */
  public static String part(Sense sense) {
    return switch (sense) {
      case REPLY -> "the replies";
      case ACK -> "the I²C acknowledgements";
      case GPO -> "the outputs";
      case BACKLIGHT -> "the backlight";
      case SCREEN -> "the screen";
    };
  }

  /** Nothing for a check that no change to the rig is known to settle, as of the contrast. */
  private Optional<String> remedy(Check check) {
    if (check.verdict() != Verdict.UNOBSERVED) {
      return Optional.empty();
    }
    // A rig that has the sense for outputs may have it for only some of them.
    boolean lacking =
        check.sense() == Sense.GPO || !run.unit().rig().senses().contains(check.sense());
    return lacking ? Optional.of(adding(check.sense())) : Remedy.of(check).map(Remedy::forRun);
  }

  private static String adding(Sense sense) {
    return switch (sense) {
      case REPLY -> "use a link on which the unit can reply (docs/rigs.md)";
      case ACK -> "run over I²C as well (docs/rigs.md)";
      case GPO -> "wire the outputs to GPIO inputs (docs/rigs.md)";
      case BACKLIGHT -> "add a light sensor or a camera (docs/rigs.md)";
      case SCREEN -> "point a webcam at the screen (docs/camera.md)";
    };
  }
}
