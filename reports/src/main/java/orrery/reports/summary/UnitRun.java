package orrery.reports.summary;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

/**
 * One unit's share of a run.
 *
 * @param reference the emulator's results by case id; none unless the rig was real
 * @param causes the causes of its failures, each with at least one of its failed cases
 */
public record UnitRun(
    Unit unit, List<CaseResult> cases, Map<String, CaseResult> reference, List<Cause> causes) {
  private static final Pattern COMMAND = Pattern.compile(" \\([\\w-]+\\)");

  /** A measurement, and the emulator's figure for the same thing. */
  public record Measured(CaseResult result, Measurement found, @Nullable Measurement reference) {}

  public static List<UnitRun> of(RunRecord run) {
    return run.units().stream().map(unit -> of(run, unit)).toList();
  }

  private static UnitRun of(RunRecord run, Unit unit) {
    Map<String, CaseResult> reference = new HashMap<>();
    run.reference().stream()
        .filter(result -> result.model().equals(unit.model()))
        .forEach(result -> reference.put(result.id(), result));
    List<CaseResult> cases =
        run.cases().stream().filter(result -> result.model().equals(unit.model())).toList();
    return new UnitRun(
        unit,
        cases,
        reference,
        run.causes().stream().filter(cause -> cause.model().equals(unit.model())).toList());
  }

  /** A cause's cases, the clearest first. */
  public List<CaseResult> casesOf(Cause cause) {
    return cause.cases().stream()
        .flatMap(id -> cases.stream().filter(each -> each.id().equals(id)).limit(1))
        .toList();
  }

  public Optional<Cause> causeOf(CaseResult result) {
    return causes.stream().filter(cause -> cause.cases().contains(result.id())).findFirst();
  }

  /** The readings taken on each open clause: one, unless the cases disagree. */
  public static Map<String, String> readings(Collection<CaseResult> cases) {
    Map<String, Set<String>> taken = new TreeMap<>();
    for (CaseResult result : cases) {
      for (Reading reading : result.readings()) {
        taken.computeIfAbsent(reading.clause(), clause -> new TreeSet<>()).add(reading.taken());
      }
    }
    Map<String, String> readings = new TreeMap<>();
    taken.forEach((clause, names) -> readings.put(clause, String.join(" and ", names)));
    return readings;
  }

  public List<Measured> measurements() {
    List<Measured> all = new ArrayList<>();
    for (CaseResult result : cases) {
      CaseResult other = reference.get(result.id());
      for (Measurement found : result.measurements()) {
        Measurement same =
            Stream.ofNullable(other)
                .flatMap(each -> each.measurements().stream())
                .filter(each -> ReportWording.title(each).equals(ReportWording.title(found)))
                .findFirst()
                .orElse(null);
        all.add(new Measured(result, found, same));
      }
    }
    return all;
  }

  /** How many cases were skipped for each reason, whichever command it names. */
  public Map<String, Long> skipped() {
    return cases.stream()
        .filter(result -> result.verdict() == Verdict.SKIPPED)
        .collect(
            Collectors.groupingBy(
                result -> COMMAND.matcher(result.reason()).replaceAll(""),
                TreeMap::new,
                Collectors.counting()));
  }

  /** How many checks went unobserved for want of each sense, such as {@code 3 gpo, 9 screen}. */
  public String unobserved() {
    return cases.stream()
        .flatMap(result -> result.checks().stream())
        .filter(check -> !check.wasObserved())
        .collect(Collectors.groupingBy(Check::sense, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(sense -> ReportWording.number(sense.getValue().doubleValue()) + " " + sense.getKey())
        .collect(Collectors.joining(", "));
  }

  /** The time that a case took on a real clock. An emulator's hours pass in no time. */
  public static long realMicros(Unit unit, CaseResult result) {
    return unit.rig().real() ? result.durationUs() : 0;
  }

  /** The cases by suite, in the order run. */
  public Map<String, List<CaseResult>> suites() {
    return cases.stream()
        .collect(Collectors.groupingBy(CaseResult::suite, LinkedHashMap::new, Collectors.toList()));
  }
}
