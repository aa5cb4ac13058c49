package orrery.suites.line.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.Quantities;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.protocol.Bytes;
import orrery.suites.bench.Case;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.UnitMarks;
import orrery.suites.script.Scripts;

/** What a plan writes into a unit that has passed. Each part is a script with its own read-back. */
final class Provisioning {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
  private static final Pattern LAST_DIGITS = Pattern.compile("\\d+$");
  private static final List<String> NAMES = List.of("unit", "lot", "number");
  private static final int CUSTOMER_BYTES = 16;
  private static final AttemptRequest SHORTEST =
      new AttemptRequest("1", new Attempt.Origin("", "", "", "1"));

  private final Profile profile;
  private final List<String> screen;
  private final Optional<String> customerData;
  private final Optional<String> serialNumber;

  Provisioning(YamlField field, Profile profile) {
    this.profile = profile;
    field.only("startup-screen", "customer-data", "serial-number");
    YamlField rows = offered(field, "startup-screen", "set-startup-screen");
    if (rows.items().size() > profile.glass().rows()) {
      rows.problem("The " + profile.name() + " has " + profile.glass().rows() + " rows.");
    }
    screen =
        rows.items().stream()
            .map(row -> template(row, text -> row(text, SHORTEST)).orElse(""))
            .toList();
    customerData =
        template(
            offered(field, "customer-data", "write-customer-data"), text -> data(text, SHORTEST));
    serialNumber =
        template(
            offered(field, "serial-number", "set-serial-number"), text -> number(text, SHORTEST));
    if (serialNumber.filter(text -> !text.matches(".*\\{(unit|number)}.*")).isPresent()) {
      field
          .get("serial-number")
          .problem("Every unit would get the same serial number for good. Write \"{number}\".");
    }
  }

  private YamlField offered(YamlField parent, String key, String command) {
    YamlField field = parent.get(key);
    if (field.isPresent() && !profile.commands().has(command)) {
      field.problem("The " + profile.name() + " has no " + key + " to write.");
    }
    return field;
  }

  private static Optional<String> template(YamlField field, Consumer<String> trial) {
    if (field.isMapping()) {
      field.problem("Put text that starts with a brace in quotes, like \"{unit}\".");
      return Optional.empty();
    }
    return field.as(
        text -> {
          trial.accept(text);
          return text;
        });
  }

  /**
   * The steps for one unit, and none for a reference unit. The serial number, which can never be
   * changed, comes last.
   *
   * @param canWatchStart whether the rig can switch the power and see the screen
   */
  List<PlanStep> steps(AttemptRequest request, boolean canWatchStart) {
    List<PlanStep> steps = new ArrayList<>();
    if (request.isReference()) {
      return steps;
    }
    if (!screen.isEmpty()) {
      steps.add(step(startupScreen(request, canWatchStart), "Its start-up screen was not stored."));
    }
    customerData.ifPresent(
        text ->
            steps.add(
                step(
                    """
                    case customer-data
                      send write-customer-data hex %1$s
                      send read-customer-data
                      expect reply hex %1$s
                    """
                        .formatted(data(text, request)),
                    "Its customer data was not stored.")));
    serialNumber.ifPresent(
        text ->
            steps.add(
                step(
                    """
                    case serial-number
                      send set-serial-number hex %1$s
                      expect reply hex %1$s
                      send read-serial-number
                      expect reply hex %1$s
                    """
                        .formatted(number(text, request)),
                    "Its serial number was not stored.")));
    return steps;
  }

  /** The serial number that {@link #steps} would write. */
  Optional<Integer> serialNumber(AttemptRequest request) {
    return serialNumber
        .filter(text -> !request.isReference())
        .map(text -> number(text, request))
        .map(bytes -> bytes.get(0) << 8 | bytes.get(1));
  }

  private String startupScreen(AttemptRequest request, boolean canWatchStart) {
    List<Bytes> rows =
        IntStream.range(0, profile.glass().rows())
            .mapToObj(i -> row(i < screen.size() ? screen.get(i) : "", request))
            .toList();
    StringBuilder script = new StringBuilder("case startup-screen\n");
    script.append("send set-startup-screen hex ").append(Bytes.join(rows)).append('\n');
    // No command reads it back. The answer shows that the unit took it whole and is done storing.
    script.append("send read-type\nexpect reply {type}\n");
    if (canWatchStart) {
      script.append("power-cycle\n");
      for (int i = 0; i < rows.size(); i++) {
        script.append("expect row ").append(i + 1).append(" hex ").append(rows.get(i)).append('\n');
      }
    }
    return script.toString();
  }

  private PlanStep step(String script, String reject) {
    List<Case> cases = Scripts.read(new UserText("provision.hil", script), profile);
    return new PlanStep(cases, Optional.empty(), List.of(), reject);
  }

  private Bytes row(String template, AttemptRequest request) {
    return padded(fill(template, request), profile.glass().columns(), "a row of the screen");
  }

  private static Bytes data(String template, AttemptRequest request) {
    return padded(fill(template, request), CUSTOMER_BYTES, "the customer data");
  }

  /** High byte first. A number that reads as blank could not be read back, or found again. */
  private static Bytes number(String template, AttemptRequest request) {
    String text = fill(template, request).replaceFirst("^0+(?=\\d)", "");
    int number = Quantities.tryInteger(text).orElse(-1);
    if (number < 0 || number > 0xFFFF || UnitMarks.isBlank(Bytes.of(number >> 8, number))) {
      throw new BadInput("\"" + text + "\" cannot be a serial number: those are 1 to 65534.");
    }
    return Bytes.of(number >> 8, number);
  }

  private static Bytes padded(String text, int length, String what) {
    if (!text.matches("[ -\\[\\]-}]*")) {
      throw new BadInput(
          "\"" + text + "\" cannot go into " + what + ": use ASCII, without \\ or ~.");
    }
    if (text.length() > length) {
      throw new BadInput(
          "\"" + text + "\" is too long for " + what + ", which holds " + length + ".");
    }
    return Bytes.text(text + " ".repeat(length - text.length()));
  }

  private static String fill(String template, AttemptRequest request) {
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(found -> Matcher.quoteReplacement(value(found.group(1), request)));
  }

  private static String value(String name, AttemptRequest request) {
    return switch (Spelling.keyword(name)) {
      case "unit" -> request.unit();
      case "lot" ->
          Optional.of(request.origin().lot())
              .filter(lot -> !lot.isEmpty())
              .orElseThrow(
                  () -> new BadInput("The plan writes the lot into the unit. Give a lot."));
      case "number" ->
          LAST_DIGITS
              .matcher(request.unit())
              .results()
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInput(
                          "The plan needs an id that ends in a number, not \""
                              + request.unit()
                              + "\"."))
              .group();
      default -> throw new BadInput(Spelling.unknown(name, "something a plan can fill in", NAMES));
    };
  }
}
