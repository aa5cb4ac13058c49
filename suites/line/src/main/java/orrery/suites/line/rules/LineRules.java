package orrery.suites.line.rules;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.YamlField;
import orrery.suites.line.delivery.OnVerdict;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;
import orrery.suites.line.history.UnitHistory;

/**
 * The settings that a station file and a plan can both hold. All are optional.
 *
 * @param maxAttempts how many attempts a unit may fail before it needs a disposition
 */
public record LineRules(
    Optional<Pattern> unitPattern,
    Optional<Set<Detail>> mandatory,
    Optional<Integer> maxAttempts,
    Optional<ReferenceUnits> references,
    OnVerdict onVerdict) {
  private static final List<String> KEYS =
      List.of("unit-pattern", "mandatory", "max-attempts", "reference-units", "on-verdict");

  public static final LineRules NONE =
      new LineRules(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          OnVerdict.NOTHING);

  /** What a line can insist on knowing of each attempt. */
  public enum Detail {
    LOT,
    OPERATOR
  }

  /** A file's own keys, and these. */
  public static String[] keysWith(String... own) {
    return Stream.concat(Stream.of(own), KEYS.stream()).toArray(String[]::new);
  }

  /** Reads the top of a file, noting what is wrong. */
  public static LineRules read(YamlField top, Path file) {
    return new LineRules(
        pattern(top.get("unit-pattern")),
        Optional.of(top.get("mandatory")).filter(YamlField::isPresent).map(LineRules::details),
        top.get("max-attempts").as(text -> Quantities.integer(text, 1, 1000)),
        ReferenceUnits.read(top.get("reference-units")),
        OnVerdict.read(top.get("on-verdict"), file));
  }

  private static Optional<Pattern> pattern(YamlField field) {
    if (field.isList() || field.isMapping()) {
      field.problem("Put the pattern in single quotes, like '[A-Z]{2}-\\d+'.");
      return Optional.empty();
    }
    return field.as(LineRules::compile);
  }

  private static Pattern compile(String text) {
    if (text.isBlank()) {
      throw new BadInput("No id could match an empty pattern. Leave it out to allow any.");
    }
    try {
      return Pattern.compile(text, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    } catch (PatternSyntaxException e) {
      throw new BadInput(
          "\"%s\" is not a regular expression: %s.".formatted(text, e.getDescription()));
    }
  }

  private static Set<Detail> details(YamlField field) {
    return field.items().stream()
        .flatMap(item -> item.choice(Detail.class).stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** These rules, with a plan's for whatever they leave unset. */
  public LineRules over(LineRules plan) {
    return new LineRules(
        unitPattern.or(plan::unitPattern),
        mandatory.or(plan::mandatory),
        maxAttempts.or(plan::maxAttempts),
        references.or(plan::references),
        onVerdict.over(plan.onVerdict));
  }

  public boolean needs(Detail detail) {
    return mandatory.filter(details -> details.contains(detail)).isPresent();
  }

  /** Which kind of reference unit has this id, if any. */
  public AttemptDetails.Reference reference(String unit) {
    return references.map(each -> each.kindOf(unit)).orElse(AttemptDetails.Reference.NONE);
  }

  /** Throws {@link BadInput} unless a production unit may be tested under this id and origin. */
  public void check(String unit, Attempt.Origin origin) {
    if (unitPattern.isPresent() && !unitPattern.get().matcher(unit).matches()) {
      throw new BadInput(
          "\"%s\" is not a unit's id here: it must match %s".formatted(unit, unitPattern.get()));
    }
    if (needs(Detail.LOT) && origin.lot().isEmpty()) {
      throw new BadInput("This line needs the lot. Give it first.");
    }
    if (needs(Detail.OPERATOR) && origin.operator().isEmpty()) {
      throw new BadInput("This line needs the operator's name. Give it first.");
    }
  }

  /**
   * Why a unit that these rules take for a production unit may not be tested until someone records
   * a disposition; nothing if it may.
   */
  public Optional<String> hold(UnitHistory unit) {
    if (unit.scrapped().isPresent()) {
      return Optional.of(
          "%s was scrapped: %s".formatted(unit.id(), unit.scrapped().get().reason()));
    }
    if (unit.reference() != AttemptDetails.Reference.NONE) {
      return Optional.of(
          "%s is a %s, but not this slot's. To retire it, record a release."
              .formatted(unit.id(), unit.reference().words()));
    }
    long failed = unit.failedAttempts();
    return maxAttempts
        .filter(most -> failed >= most)
        .map(
            most ->
                "%s has failed %s, and needs a disposition: repair, scrap or release."
                    .formatted(unit.id(), failed == 1 ? "once" : failed + " times"));
  }
}
