package orrery.suites.line.station;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Spelling;
import orrery.fixtures.input.UserText;
import orrery.fixtures.input.YamlField;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.suites.line.history.LabelText;
import orrery.suites.line.plan.Plan;
import orrery.suites.line.rules.LineRules;

/** A station's name and slots, from a station file and from flags. Nothing is opened. */
public final class StationLayout {
  private static final int FORMAT = 1;
  private static final int MOST_SLOTS = 64;
  private static final Path HERE = Path.of("");
  private static final List<String> RIGS = List.of("port", "i2c", "rig", "emulated");

  private final Optional<String> model;
  private final Optional<String> plan;
  private final Map<List<Object>, Plan> plans = new HashMap<>();
  private final Map<List<Object>, BadInput> refusedPlans = new HashMap<>();
  private final Map<String, SlotSettings> slots = new LinkedHashMap<>();
  private final Map<String, String> slotsByPlace = new HashMap<>();
  private String name;
  private LineRules rules = LineRules.NONE;

  /** An empty layout. The model and the plan, if given, outrank those at the top of a file. */
  public StationLayout(String name, Optional<String> model, Optional<String> plan) {
    this.name = name;
    this.model = model;
    this.plan = plan;
  }

  /** Adds emulated slots, some of them faulty. */
  public void demo() {
    read(PackedFiles.read("station/demo.yaml").orElseThrow(), Path.of("demo.yaml"));
  }

  /** Adds the slots of a station file, or throws {@link BadInput} with all that is wrong in it. */
  public void read(Path file) {
    read(UserText.read(file), file);
  }

  public void port(String port, OptionalInt baud) {
    add(next(), SlotConnection.port(port, baud), flaggedModel(), this::flaggedPlan);
  }

  public void i2c(String busAndAddress) {
    add(next(), SlotConnection.i2c(busAndAddress), flaggedModel(), this::flaggedPlan);
  }

  public void rig(Path file) {
    SlotConnection connection = SlotConnection.file(file);
    add(next(), connection, connection.model().or(this::flaggedModel), this::flaggedPlan);
  }

  public boolean isEmpty() {
    return slots.isEmpty();
  }

  /** The slot of this name, in any letter case. */
  public SlotSettings slot(String wanted) {
    return slots.values().stream()
        .filter(slot -> slot.name().equalsIgnoreCase(wanted.strip()))
        .findFirst()
        .orElseThrow(() -> new BadInput(Spelling.unknown(wanted, "a slot", slots.keySet())));
  }

  public String name() {
    return name;
  }

  public List<SlotSettings> slots() {
    return List.copyOf(slots.values());
  }

  private void read(UserText source, Path path) {
    Path folder = path.resolveSibling("");
    YamlField file = YamlField.parse(source).format(FORMAT);
    file.only(LineRules.keysWith("format", "name", "model", "plan", "slots"));
    rules = LineRules.read(file, path);
    name = file.get("name").as(text -> LabelText.of("station's name", text)).orElse(name);
    Optional<Profile> usual =
        flaggedModel().or(() -> file.get("model").as(text -> Profiles.load(text, folder)));
    Function<Profile, Plan> usualPlan =
        profile ->
            plan.isPresent()
                ? flaggedPlan(profile)
                : plan(file.get("plan").text("cable"), folder, profile);
    if (file.get("slots").entries().isEmpty()) {
      file.get("slots").problem("A station needs slots, like \"slots: {A: {port: COM3}}\".");
    }
    file.get("slots")
        .atMost(MOST_SLOTS)
        .entries()
        .forEach((slot, field) -> read(slot, field, folder, usual, usualPlan));
    file.finish();
  }

  private void read(
      String slot,
      YamlField field,
      Path folder,
      Optional<Profile> usual,
      Function<Profile, Plan> usualPlan) {
    field.only("port", "baud", "i2c", "rig", "emulated", "screen", "model", "plan");
    if (RIGS.stream().filter(key -> field.get(key).isPresent()).count() != 1) {
      field.problem("A slot needs exactly one of: " + String.join(", ", RIGS) + ".");
      return;
    }
    try {
      SlotConnection connection = SlotConnection.read(field, folder);
      YamlField own = field.get("plan");
      add(
          slot,
          connection,
          field
              .get("model")
              .as(text -> Profiles.load(text, folder))
              .or(connection::model)
              .or(() -> usual),
          own.isPresent() ? profile -> plan(own.text(), folder, profile) : usualPlan);
    } catch (BadInput e) {
      field.problem(String.valueOf(e.getMessage()));
    }
  }

  private void add(
      String slot,
      SlotConnection connection,
      Optional<Profile> given,
      Function<Profile, Plan> planner) {
    if (!slot.matches("[\\p{L}\\p{N}_.-]{1,16}")) {
      throw new BadInput("\"" + slot + "\" cannot name a slot. Use up to 16 letters and digits.");
    }
    if (slots.size() == MOST_SLOTS) {
      throw new BadInput("A station has at most " + MOST_SLOTS + " slots.");
    }
    String other =
        connection.place().isEmpty() ? null : slotsByPlace.putIfAbsent(connection.place(), slot);
    if (other != null) {
      throw new BadInput(connection.words() + " is slot " + other + " already.");
    }
    Profile profile =
        given.orElseThrow(() -> new BadInput("Say which model goes into slot " + slot + "."));
    if (connection.model().filter(filed -> !filed.id().equals(profile.id())).isPresent()) {
      throw new BadInput(connection.words() + " is for another model than " + profile + ".");
    }
    Plan own = planner.apply(profile);
    slots.put(
        slot,
        new SlotSettings(
            slot,
            connection.words(),
            connection.wiring(),
            own,
            rules.over(own.rules()),
            connection.fit().apply(profile)));
  }

  private String next() {
    return Stream.iterate(slots.size() + 1, n -> n + 1)
        .map(String::valueOf)
        .filter(each -> !slots.containsKey(each))
        .findFirst()
        .orElseThrow();
  }

  private Optional<Profile> flaggedModel() {
    return model.map(Profiles::load);
  }

  private Plan flaggedPlan(Profile profile) {
    return plan(plan.orElse("cable"), HERE, profile);
  }

  private Plan plan(String nameOrFile, Path folder, Profile profile) {
    List<Object> asked = List.of(nameOrFile, folder, profile.id());
    if (refusedPlans.containsKey(asked)) {
      throw refusedPlans.get(asked);
    }
    try {
      return plans.computeIfAbsent(
          List.of(nameOrFile, folder, profile), key -> Plan.load(nameOrFile, folder, profile));
    } catch (BadInput e) {
      refusedPlans.put(asked, e);
      throw e;
    }
  }
}
