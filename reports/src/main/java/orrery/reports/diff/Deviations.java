package orrery.reports.diff;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.protocol.Bytes;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Check;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

/** The ways in which a model's firmware is known to depart from its manual, each with a reason. */
public final class Deviations {
  public static final Deviations NONE = new Deviations(List.of());

  /** What stands for a case's id where a unit does not answer as the model that was named. */
  static final String MISMATCH = "unit/model";

  static final String MISMATCH_STEP = "(first contact)";

  private static final String TYPE_CASE = "replies/module-type";
  private static final Pattern VERSION = Pattern.compile("(?i)(?:0x|\\$)?([0-9a-f]{1,2})h?");

  private final List<Deviation> listed;

  private Deviations(List<Deviation> listed) {
    this.listed = listed;
  }

  /** Reads a file, or throws {@link BadInput} with all that is wrong in it. */
  public static Deviations read(Path file) {
    return read(UserText.read(file));
  }

  static Deviations read(UserText text) {
    YamlField root = YamlField.parse(text).format(1).only("format", "deviations");
    List<Deviation> listed =
        root.get("deviations").items().stream().map(Deviations::entry).toList();
    root.finish();
    return new Deviations(listed);
  }

  /** The result, marked with the reason if each of its failed checks is a listed one. */
  public CaseResult apply(Unit unit, CaseResult result) {
    List<Deviation> about = about(unit, result).toList();
    List<Check> failed = Deviation.failed(result);
    if (result.verdict() != Verdict.FAIL
        || !failed.stream()
            .allMatch(check -> about.stream().anyMatch(each -> each.covers(check)))) {
      return result;
    }
    return result.withDeviation(
        about.stream()
            .filter(each -> failed.stream().anyMatch(each::covers))
            .map(Deviation::reason)
            .distinct()
            .collect(Collectors.joining(" ")));
  }

  /**
   * The unit, marked with the reason if its mismatch is listed. Accepting its type byte in the case
   * that reads it accepts the same byte at first contact, whether or not that case is run.
   */
  public Unit apply(Unit unit) {
    boolean otherType =
        Profiles.named(unit.model())
            .filter(model -> !Bytes.of(model.type()).toString().equals(unit.type()))
            .isPresent();
    return listed.stream()
        .filter(each -> !unit.mismatch().isEmpty())
        .filter(
            each ->
                each.accepts(unit, MISMATCH, unit.mismatch())
                    || (otherType && each.accepts(unit, TYPE_CASE, unit.type())))
        .findFirst()
        .map(each -> unit.withDeviation(each.reason()))
        .orElse(unit);
  }

  /** A sentence for each listed deviation that this unit no longer shows. */
  public List<String> gone(Unit unit, List<CaseResult> cases) {
    return cases.stream()
        .flatMap(result -> about(unit, result).filter(each -> each.isGoneFrom(result)))
        .map(
            each ->
                "%s: the known deviation in %s has gone away. It was: %s"
                    .formatted(each.place(), each.caseId(), each.reason()))
        .toList();
  }

  /** The reason of an entry that names no particular failure, and so covers any difference. */
  Optional<String> ofWholeCase(Unit unit, CaseResult result) {
    return about(unit, result)
        .filter(each -> each.failures().isEmpty())
        .map(Deviation::reason)
        .findFirst();
  }

  private Stream<Deviation> about(Unit unit, CaseResult result) {
    return listed.stream().filter(each -> each.isAbout(unit, result.id()));
  }

  private static Deviation entry(YamlField field) {
    field.only("model", "firmware", "case", "reason", "failures");
    String id = field.get("case").text().strip();
    if (field.get("case").isPresent() && !id.contains("/")) {
      field.get("case").problem("\"" + id + "\" is not a case's id, which is suite/name.");
    }
    String reason = field.get("reason").text().strip();
    if (field.get("reason").isPresent() && reason.isEmpty()) {
      field.get("reason").problem("Say why this deviation is accepted.");
    }
    return new Deviation(
        field.place(),
        field.get("model").required().as(Deviations::model).orElse(""),
        field.get("firmware").items().stream()
            .filter(each -> !Spelling.keyword(each.text("")).equals("any"))
            .flatMap(each -> each.as(Deviations::version).stream())
            .toList(),
        id,
        reason,
        field.get("failures").items().stream()
            .map(each -> each.only("step", "observed"))
            .map(
                each ->
                    new Deviation.Failure(each.get("step").text(), each.get("observed").text("")))
            .toList());
  }

  /** A user's profile has an id of its own, so only a near miss of a built-in one is refused. */
  private static String model(String name) {
    String word = Spelling.keyword(name);
    Optional<Profile> builtIn = Profiles.named(name);
    if (builtIn.isEmpty()
        && Spelling.nearest(word, Profiles.ids()).isPresent()
        && Profiles.ids().stream().noneMatch(word::startsWith)) {
      throw new BadInput(Spelling.unknown(name, "a model", Profiles.ids()));
    }
    return builtIn.map(Profile::id).orElse(name.strip());
  }

  private static String version(String text) {
    Matcher hex = VERSION.matcher(text.strip());
    if (!hex.matches()) {
      throw new BadInput(
          "\""
              + text
              + "\" is not a firmware version. Write its byte in hex, like 0x57, or \"any\".");
    }
    return Bytes.of(Integer.parseInt(hex.group(1), 16)).toString();
  }
}
