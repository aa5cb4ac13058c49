package orrery.suites.line.plan;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.reports.record.Sense;
import orrery.suites.bench.Case;
import orrery.suites.line.rules.LineRules;
import orrery.suites.script.Scripts;

/** Reads the parts of a plan for one model, noting every problem until {@link #finish}. */
final class PlanFile {
  private static final int FORMAT = 1;
  private static final int SLOWEST = 900;

  private final UserText source;
  private final Optional<Path> path;
  private final Profile profile;
  private final YamlField root;
  private final PlanCases cases;

  /** A built-in plan has no path. */
  PlanFile(UserText source, Optional<Path> path, Profile profile) {
    this.source = source;
    this.path = path;
    this.profile = profile;
    root = YamlField.parse(source).format(FORMAT);
    root.only(
        LineRules.keysWith(
            "format",
            "name",
            "scripts",
            "requires",
            "firmware",
            "arrival-speeds",
            "steps",
            "provision"));
    cases = new PlanCases(root.get("scripts"), path, profile);
  }

  Profile profile() {
    return profile;
  }

  String name() {
    return oneLine(root.get("name").text(source.name().replaceAll("^.*[/\\\\]|\\.\\w+$", "")));
  }

  /** None if the plan names none, and then every check is required. */
  Set<Sense> requires() {
    Set<Sense> senses = EnumSet.noneOf(Sense.class);
    root.get("requires").items().forEach(item -> item.choice(Sense.class).ifPresent(senses::add));
    return senses;
  }

  LineRules rules() {
    return path.map(file -> LineRules.read(root, file)).orElse(LineRules.NONE);
  }

  IntPredicate arrivalSpeeds() {
    YamlField field = root.get("arrival-speeds");
    if (!field.isList() && Spelling.keyword(field.text("")).equals("any")) {
      return baud -> true;
    }
    List<Integer> speeds =
        field.items().stream().flatMap(item -> item.as(PlanFile::speed).stream()).toList();
    return speeds::contains;
  }

  private static int speed(String text) {
    int baud = Quantities.baud(text);
    if (baud < SLOWEST) {
      // In a list, 19,200 is two numbers.
      throw new BadInput(
          text + " is no speed of a module. Write speeds without commas, like 9600.");
    }
    return baud;
  }

  List<Integer> firmware() {
    YamlField field = root.get("firmware");
    if (field.isPresent() && !profile.commands().has("read-version")) {
      field.problem("The " + profile.name() + " cannot report its firmware. Leave this out.");
    } else if (field.isList() && field.items().isEmpty()) {
      field.problem("No firmware is allowed. Name a version, or leave this out to allow any.");
    }
    return field.items().stream().flatMap(item -> item.as(PlanFile::version).stream()).toList();
  }

  /** Version 5.7 answers 0x57 (LCD2041 Technical Manual 2.1, §10.2). */
  private static int version(String text) {
    String word = text.strip();
    if (word.matches("\\d\\.\\d")) {
      return Integer.parseInt(word.replace(".", ""), 16);
    }
    if (word.matches("\\d+")) {
      throw new BadInput(
          "Firmware "
              + word
              + " is ambiguous. Write the byte, like 0x57, or the version, like 5.7.");
    }
    return Quantities.integer(word, 0, 255);
  }

  List<PlanStep> steps() {
    List<YamlField> all = root.get("steps").required().items();
    List<PlanStep> steps = new ArrayList<>();
    Set<String> limited = new HashSet<>();
    for (YamlField field : all) {
      field.only("cases", "models", "link", "limits", "reject");
      if (isForThisModel(field.get("models"))) {
        steps.add(step(field, limited));
      }
    }
    if (root.get("steps").isPresent() && steps.isEmpty()) {
      root.get("steps").problem("No step is for " + profile + ", so nothing would be checked.");
    }
    // A command of the wrong length fails other cases too, so its own case must be the one to say
    // so.
    steps.sort(Comparator.comparing(step -> step.cases().stream().noneMatch(PlanFile::isFraming)));
    return steps;
  }

  private static boolean isFraming(Case each) {
    return each.id().startsWith("framing/");
  }

  private boolean isForThisModel(YamlField models) {
    List<String> ids =
        models.items().stream().flatMap(item -> item.as(PlanFile::model).stream()).toList();
    return ids.isEmpty() || ids.contains(profile.id());
  }

  private static String model(String name) {
    return Profiles.idOf(name)
        .orElseThrow(() -> new BadInput(Spelling.unknown(name, "a model", Profiles.ids())));
  }

  private PlanStep step(YamlField field, Set<String> limited) {
    List<Case> chosen = cases.choose(field.get("cases"));
    chosen.sort(Comparator.comparing(each -> !isFraming(each)));
    List<Limit> limits = new ArrayList<>();
    field
        .get("limits")
        .entries()
        .forEach(
            (name, value) -> {
              Limit limit = Limit.read(name, value);
              if (!limited.add(limit.name())) {
                value.problem(name + " has a limit in an earlier step. Keep one.");
              } else if (!limit.name().equals(ReplyTime.NAME)
                  && chosen.stream().allMatch(Scripts::isScripted)) {
                value.problem(
                    Spelling.unknown(name, "measured by this step", List.of(ReplyTime.NAME)));
              }
              limits.add(limit);
            });
    return new PlanStep(
        chosen,
        field.get("link").choice(PlanStep.LinkKind.class),
        limits,
        oneLine(field.get("reject").text("")));
  }

  Provisioning provisioning() {
    return new Provisioning(root.get("provision"), profile);
  }

  /** Throws {@link BadInput} if anything was wrong, and otherwise gives the plan's hash. */
  String finish() {
    root.finish();
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      Stream.concat(Stream.of(source), cases.scripts().stream())
          .forEach(
              each -> digest.update(each.withStraightQuotes().getBytes(StandardCharsets.UTF_8)));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  private static String oneLine(String text) {
    return text.strip().replaceAll("\\s*\\R\\s*", " ");
  }
}
