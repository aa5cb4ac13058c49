package orrery.suites.line.rules;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.YamlField;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails.Reference;
import orrery.suites.line.history.Outcome;
import orrery.suites.line.history.StationMemory.ReferenceCheck;

/**
 * Units whose verdict is known, which each slot must get right every so often.
 *
 * @param good the ids of those that must pass; any one of them will do
 * @param bad the ids of those that must fail
 */
public record ReferenceUnits(List<String> good, List<String> bad, Duration every) {
  private static final Pattern HOURS = Pattern.compile("(\\d{1,4}(?:[.,]\\d{1,2})?) *(h|hours?)");

  static Optional<ReferenceUnits> read(YamlField field) {
    if (!field.isPresent()) {
      return Optional.empty();
    }
    field.only("good", "bad", "every");
    ReferenceUnits units =
        new ReferenceUnits(
            ids(field.get("good")),
            ids(field.get("bad")),
            field.get("every").required().as(ReferenceUnits::interval).orElse(Duration.ZERO));
    if (units.good.isEmpty() && units.bad.isEmpty()) {
      field.problem("Name the reference units, like {good: GOLD-1, bad: BAD-1, every: 8 h}.");
    }
    Set<String> good = units.good.stream().map(Attempt::unitKey).collect(Collectors.toSet());
    units.bad.stream()
        .filter(id -> good.contains(Attempt.unitKey(id)))
        .forEach(id -> field.get("bad").problem(id + " cannot be both good and bad."));
    return Optional.of(units);
  }

  private static List<String> ids(YamlField field) {
    return field.items().stream()
        .flatMap(item -> item.as(text -> ScannedLabel.read(text).unit()).stream())
        .toList();
  }

  private static Duration interval(String text) {
    Matcher hours = HOURS.matcher(text.strip().toLowerCase(Locale.ROOT));
    Duration interval;
    if (hours.matches()) {
      double count = Double.parseDouble(hours.group(1).replace(',', '.'));
      interval = Duration.ofSeconds(Math.round(count * 3600));
    } else if (text.strip().matches("(?i).*(s|min)")) {
      interval = Quantities.duration(text);
    } else {
      throw new BadInput("\"" + text + "\" is not an interval. Write it like 8 h or 90 min.");
    }
    if (interval.isZero()) {
      throw new BadInput("With an interval of 0 no slot would ever open.");
    }
    return interval;
  }

  Reference kindOf(String unit) {
    Predicate<String> same = id -> Attempt.unitKey(id).equals(Attempt.unitKey(unit));
    if (good.stream().anyMatch(same)) {
      return Reference.GOOD;
    }
    return bad.stream().anyMatch(same) ? Reference.BAD : Reference.NONE;
  }

  /**
   * What a slot needs before it may test production units; nothing if it is open.
   *
   * @param latest the slot's latest attempt on each kind of reference unit
   * @param planHash that of the slot's plan, since a check under another plan proves nothing
   */
  public Optional<String> due(
      Function<Reference, Optional<ReferenceCheck>> latest, String planHash, Instant now) {
    List<String> due = new ArrayList<>();
    if (!good.isEmpty() && !proves(latest.apply(Reference.GOOD), Outcome.ACCEPT, planHash, now)) {
      due.add(String.join(" or ", good) + " must pass");
    }
    if (!bad.isEmpty() && !proves(latest.apply(Reference.BAD), Outcome.REJECT, planHash, now)) {
      due.add(String.join(" or ", bad) + " must fail");
    }
    return due.isEmpty()
        ? Optional.empty()
        : Optional.of("Reference " + String.join(" and ", due) + " in it first.");
  }

  private boolean proves(
      Optional<ReferenceCheck> latest, Outcome wanted, String planHash, Instant now) {
    return latest
        .filter(check -> check.attempt().verdict() == wanted)
        .filter(check -> check.attempt().planHash().equals(planHash))
        .map(check -> Duration.of(Attempt.micros(now) - check.madeUs(), ChronoUnit.MICROS))
        // A check that lies in the future, after the clock was set back, has no known age.
        .filter(age -> !age.isNegative() && age.compareTo(every) <= 0)
        .isPresent();
  }
}
