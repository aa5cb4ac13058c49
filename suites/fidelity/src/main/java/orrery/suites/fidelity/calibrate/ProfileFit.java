package orrery.suites.fidelity.calibrate;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Question;
import orrery.reports.diff.ChangeGroup;
import orrery.reports.diff.Comparison;
import orrery.reports.diff.DiffFinding;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Measurement;
import orrery.reports.record.Reading;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;
import orrery.reports.summary.CommonFactors;
import orrery.reports.summary.ReportWording;
import orrery.suites.bench.Case;
import orrery.suites.run.CaseCatalog;
import orrery.suites.run.EmulatedUnit;
import orrery.suites.session.SessionPolicy;

/**
 * Sets each profile value so that the emulator, measured as the unit was, gives the same figure.
 */
final class ProfileFit {
  private static final int ROUNDS = 5;

  private final Profile base;
  private final List<RunRecord> runs;
  private final List<CaseResult> results;
  private final Unit unit;
  private final ProfileOverrides overlay;
  private final List<Case> cases;
  private final String origin;
  private final List<String> unexplained = new ArrayList<>();

  ProfileFit(Profile base, List<RunRecord> runs) {
    this.base = base;
    this.runs = runs;
    this.results =
        runs.stream().flatMap(run -> run.cases().stream()).filter(CaseResult::ran).toList();
    this.unit = runs.stream().flatMap(run -> run.units().stream()).findFirst().orElseThrow();
    this.overlay = new ProfileOverrides(base);
    this.cases = CaseCatalog.of(base);
    String adapter = unit.rig().adapter().isEmpty() ? "" : ", " + unit.rig().adapter();
    this.origin =
        (runs.size() == 1 ? "the run" : runs.size() + " runs, the first")
            + " of "
            + runs.get(0).started()
            + " ("
            + unit.rig().kind()
            + adapter.replaceAll("\\R", " ")
            + ")";
  }

  /** The fitted keys of a profile file. */
  String fit() {
    List<String> versions =
        runs.stream()
            .flatMap(run -> run.units().stream())
            .map(Unit::version)
            .filter(v -> !v.isEmpty())
            .toList();
    commonest("the firmware version", versions)
        .ifPresent(v -> overlay.set("version", "0x" + v, "answered in " + origin));
    Arrays.stream(Question.values()).forEach(this::reading);
    List<FittedParameter> knobs = new ArrayList<>(FittedParameter.ALL);
    commandBehind("buffer.recovery")
        .filter(command -> !commandBehind("buffer.max-rate").equals(Optional.of(command)))
        .ifPresent(command -> knobs.add(FittedParameter.ofOverrunBy(command)));
    for (int round = 0; round < ROUNDS; round++) {
      knobs.forEach(this::turn);
    }
    return overlay.keys();
  }

  /** What still differs, once {@link #fit} has run. */
  List<String> unexplained() {
    Set<String> ids = results.stream().map(CaseResult::id).collect(Collectors.toSet());

    EmulatedUnit emulated = emulated();
    List<CaseResult> again = runAgain(ids, emulated).toList();
    RunRecord first = runs.get(0);
    RunRecord emulator =
        new RunRecord(
            RunRecord.FORMAT,
            first.tool(),
            first.started(),
            0,
            first.seed(),
            first.host(),
            true,
            "",
            List.of(),
            List.of(emulated.session().unit()),
            again,
            List.of(),
            List.of());
    List<String> all = new ArrayList<>(new LinkedHashSet<>(unexplained));
    Comparison comparison = Comparison.of(List.of(emulator), runs);
    for (ChangeGroup group : ChangeGroup.of(comparison, comparison.differences())) {
      if (group.cause().isEmpty()) {
        group.findings().forEach(finding -> all.add(inWords(finding)));
      } else {
        all.add(
            group.cause()
                + " ("
                + ReportWording.count(group.findings().size(), "case")
                + "). For example, "
                + inWords(group.findings().get(0)));
      }
    }
    return all;
  }

  private static String inWords(DiffFinding finding) {
    Optional<DiffFinding.Step> step = finding.steps().stream().findFirst();
    return "%s%s: the unit gave %s, but the emulator gave %s"
        .formatted(
            finding.subject(),
            step.map(at -> ", at `" + at.step() + "`").orElse(""),
            step.map(DiffFinding.Step::after).orElse(finding.after()),
            step.map(DiffFinding.Step::before).orElse(finding.before()))
        .replace('\n', ' ');
  }

  /** The slow command that a figure was measured with, which its note names. */
  private Optional<String> commandBehind(String measurement) {
    return results.stream()
        .flatMap(result -> result.measurements().stream())
        .filter(figure -> figure.name().equals(measurement))
        .flatMap(figure -> Arrays.stream(figure.note().split("[ .]+")))
        .filter(word -> base.commands().named(word).filter(c -> !c.time().isZero()).isPresent())
        .findFirst();
  }

  private void reading(Question question) {
    List<String> taken = new ArrayList<>();
    for (CaseResult result : results) {
      for (Reading reading : result.readings()) {
        if (reading.clause().equals(question.id())) {
          Optional<String> doubt = doubt(result);
          doubt.ifPresentOrElse(
              why -> unexplained.add(question.id() + " was not fitted, because " + why),
              () -> taken.add(reading.taken()));
        }
      }
    }
    commonest(question.id(), taken)
        .filter(question.readings()::contains)
        .ifPresent(
            reading ->
                overlay.set("readings." + question.id(), "'" + reading + "'", "seen in " + origin));
  }

  /** A unit on which a command does not work can seem to follow a reading of that command. */
  private Optional<String> doubt(CaseResult result) {
    if (result.verdict() == Verdict.FAIL) {
      return Optional.of(result.id() + " failed");
    }
    Set<String> used = CommonFactors.of(result);
    return runs.stream()
        .flatMap(run -> run.causes().stream())
        .flatMap(cause -> cause.commands().stream())
        .filter(
            name ->
                used.contains(name)
                    && base.commands()
                        .named(name)
                        .filter(command -> command.reply() == 0)
                        .isPresent())
        .findFirst()
        .map(name -> result.id() + " uses " + name + ", which fails on this unit");
  }

  private Optional<String> commonest(String what, List<String> values) {
    List<String> distinct = values.stream().distinct().toList();
    if (distinct.size() > 1) {
      unexplained.add(what + " is not always the same: " + String.join(", ", distinct));
    }
    return distinct.stream()
        .max(Comparator.comparingInt(value -> Collections.frequency(values, value)));
  }

  private void turn(FittedParameter knob) {
    Set<String> ids =
        results.stream()
            .filter(r -> r.measurements().stream().anyMatch(knob::follows))
            .map(CaseResult::id)
            .collect(Collectors.toSet());
    if (ids.isEmpty()) {
      return;
    }
    List<Measurement> theirs = figures(results.stream(), knob);
    List<Measurement> ours = figures(runAgain(ids, emulated()), knob);
    List<Proposal> proposals = new ArrayList<>();
    for (Measurement figure : theirs) {
      ours.stream()
          .filter(other -> other.variant().equals(figure.variant()))
          .findFirst()
          .flatMap(other -> propose(knob, figure, other))
          .ifPresent(proposals::add);
    }
    // The figures with the narrowest intervals count: a recovery time is sharpest at a high speed.
    double sharpest = proposals.stream().mapToDouble(Proposal::width).min().orElse(0);
    List<Proposal> best =
        proposals.stream()
            .filter(p -> p.width() <= 3 * sharpest)
            .sorted(Comparator.comparingDouble(Proposal::value))
            .toList();
    if (!best.isEmpty()) {
      Proposal median = best.get(best.size() / 2);
      overlay.set(knob.key(), median.value(), "fitted to " + median.figure() + " in " + origin);
    }
  }

  private record Proposal(double value, double width, String figure) {}

  private Optional<Proposal> propose(FittedParameter knob, Measurement theirs, Measurement ours) {
    OptionalDouble emulator = ours.value() == null ? edge(ours) : OptionalDouble.of(ours.value());
    OptionalDouble target =
        theirs.value() == null ? edge(theirs) : OptionalDouble.of(theirs.value());
    // A bound tells only when the emulator's own figure lies outside it.
    if (emulator.isEmpty()
        || target.isEmpty()
        || (theirs.value() == null
            && (ours.value() == null || holds(theirs.bound(), ours.value())))) {
      return Optional.empty();
    }
    Measurement.Range interval = theirs.interval();
    double width =
        (interval == null || interval.low() == null || interval.high() == null)
            ? 0
            : interval.high() - interval.low();
    String figure =
        ReportWording.title(theirs)
            + (theirs.value() == null ? ", bounded at " : " = ")
            + new BigDecimal(target.getAsDouble(), new java.math.MathContext(4))
                .stripTrailingZeros()
                .toPlainString()
            + " "
            + theirs.unit();
    double value = knob.fit().next(overlay.get(knob), target.getAsDouble(), emulator.getAsDouble());
    return Double.isFinite(value)
        ? Optional.of(new Proposal(value, width, figure))
        : Optional.empty();
  }

  private static OptionalDouble edge(Measurement figure) {
    Measurement.Range bound = figure.bound();
    Double edge = bound == null ? null : bound.high() != null ? bound.high() : bound.low();
    return edge == null ? OptionalDouble.empty() : OptionalDouble.of(edge);
  }

  private static boolean holds(Measurement.@Nullable Range bound, double value) {
    return bound == null
        || ((bound.low() == null || value >= bound.low())
            && (bound.high() == null || value <= bound.high()));
  }

  private static List<Measurement> figures(Stream<CaseResult> from, FittedParameter knob) {
    return from.flatMap(result -> result.measurements().stream()).filter(knob::follows).toList();
  }

  private Stream<CaseResult> runAgain(Set<String> ids, EmulatedUnit emulated) {
    return cases.stream().filter(c -> ids.contains(c.id())).map(c -> emulated.session(c).run(c));
  }

  private EmulatedUnit emulated() {
    return new EmulatedUnit(
        overlay.profile(),
        List.of(),
        SessionPolicy.standard().withSeed(runs.get(0).seed()),
        unit.rig().baud() == 0,
        rig -> rig);
  }
}
