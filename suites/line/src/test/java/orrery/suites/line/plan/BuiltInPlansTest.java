package orrery.suites.line.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static orrery.suites.line.history.Outcome.ACCEPT;
import static orrery.suites.line.history.Outcome.REJECT;
import static orrery.suites.line.history.Outcome.RETEST;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.Fault;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Question;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.rig.Rig;
import orrery.suites.line.history.Outcome;

/** What the two plans catch, as docs/plans.md says. */
class BuiltInPlansTest {
  private static final Profile LCD2041 = Profiles.load("lcd2041");
  private static final String BY_CABLE =
      "wrong-type.*|(lost|late|extra|corrupt)-reply.*|wrong-speed:(103|16|32|129|149)"
          + "|ignored:(set-baud|read-version|read-serial-number|.*-customer-data)";
  private static final String BY_FULL =
      "(dead|stuck)-(dot|row|column|gpo|backlight|key).*|ignored:(clear|gpo-o.*|backlight-o.*)";

  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void cableAcceptsASoundUnitWithinItsBudgetAndLeavesItAsItCame(Profile profile) {
    EmulatedRig unit = Trials.unit(profile);
    Rig rig = unit.serial().bare();

    Acceptance.Result result = Trials.run(Trials.builtIn("cable", profile), "U1", rig);

    assertThat(result.attempt().verdict()).as(result.attempt().line()).isEqualTo(ACCEPT);
    assertThat(Duration.ofNanos(rig.clock().nanos())).isLessThan(Duration.ofSeconds(3));
    assertThat(result.record().units().get(0).memoryWrites()).isLessThanOrEqualTo(7);
    assertThat(unit.emulator().baud()).isEqualTo(Emulator.of(profile).baud());
  }

  @ParameterizedTest
  @MethodSource("models")
  void fullAcceptsASoundUnitUnderOtherReadingsButNotOnABareCable(Profile profile) {
    Plan full = Trials.builtIn("full", profile);
    for (int n = 0; n < 3; n++) {
      StringJoiner readings = new StringJoiner(", ", "readings: {", "}");
      for (Question each : profile.readings().keySet()) {
        readings.add(each.id() + ": '" + each.readings().get(n % each.readings().size()) + "'");
      }
      Rig rig = Trials.unit(profile.with(readings.toString())).serial();
      assertThat(Trials.attempt(full, rig).line()).as(readings.toString()).startsWith("ACCEPT");
    }
    assertThat(Trials.attempt(full, Trials.unit(profile).serial().bare()).verdict())
        .isEqualTo(RETEST);
  }

  @ParameterizedTest
  @CsvSource({"20,4", "8,2", "24,1", "20,2", "40,4"})
  void fullFitsOtherSizesOfGlass(int columns, int rows) {
    Profile sized = LCD2041.with("glass: {columns: " + columns + ", rows: " + rows + "}");
    Plan full = Trials.builtIn("full", sized);

    Acceptance.Result sound = Trials.run(full, "U1", Trials.unit(sized).serial());

    assertThat(sound.attempt().line()).startsWith("ACCEPT");
    assertThat(sound.record().cases()).filteredOn(c -> c.id().startsWith("full/text")).hasSize(1);
    assertThat(
            Trials.attempt(full, Trials.unit(sized, "off-by-one:set-cursor,column").serial())
                .verdict())
        .isEqualTo(REJECT);
  }

  @Test
  void cableAcceptsAUnitThatIsSlowToTakeUpASpeed() {
    Rig rig = Trials.unit(LCD2041.with("times: {baud-recovery: 400ms}")).serial().bare();

    assertThat(Trials.attempt(Trials.builtIn("cable", LCD2041), rig).line()).startsWith("ACCEPT");
  }

  @Test
  void cableCatchesEveryStuckBitOfCustomerData() {
    Plan cable = Trials.builtIn("cable", LCD2041);
    for (int n = 0; n < 16 * 8 * 2; n++) {
      String fault = "stuck-bit:" + n / 16 + "," + n / 2 % 8 + "," + n % 2;
      assertThat(Trials.attempt(cable, Trials.unit(LCD2041, fault).serial().bare()).failures())
          .as(fault)
          .containsExactly("cable/customer-data");
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void eachPlanRejectsItsKindsOfFault(Profile profile) {
    Plan cable = Trials.builtIn("cable", profile);
    Plan full = Trials.builtIn("full", profile);
    List<String> names = Faults.all(profile).stream().map(Fault::name).toList();

    assertThat(names.stream().filter(name -> name.matches(BY_CABLE)))
        .isNotEmpty()
        .allMatch(name -> verdict(cable, name) == REJECT);
    assertThat(names.stream().filter(name -> name.matches(BY_FULL)))
        .isNotEmpty()
        .allMatch(name -> verdict(full, name) == REJECT);
    assertThat(verdict(cable, "mute")).isEqualTo(RETEST);
  }

  /** Prints what each plan makes of every fault that the emulator has. */
  @ParameterizedTest
  @MethodSource("models")
  @Tag("long")
  void fullStopsEveryFaultThatCableStops(Profile profile) {
    Plan cable = Trials.builtIn("cable", profile);
    Plan full = Trials.builtIn("full", profile);
    Map<String, List<String>> outcomes =
        Faults.all(profile).stream()
            .map(Fault::name)
            .collect(
                Collectors.groupingBy(
                    name -> "cable " + verdict(cable, name) + ", full " + verdict(full, name),
                    TreeMap::new,
                    Collectors.toList()));

    outcomes.forEach(
        (both, names) -> System.out.println(profile + ", " + both + ": " + names.size() + names));
    assertThat(outcomes.keySet()).noneMatch(both -> both.matches("cable RE.*, full ACCEPT"));
  }

  private static Outcome verdict(Plan plan, String fault) {
    Rig rig = Trials.unit(plan.profile(), fault).serial();
    return Trials.attempt(plan, plan.name().equals("cable") ? rig.bare() : rig).verdict();
  }

  @Test
  void overI2cCableLeavesOutTheSpeedAndNeedsAModelThatAnswers() {
    Acceptance.Result result =
        Trials.run(
            Trials.builtIn("cable", LCD2041),
            "U1",
            Trials.unit(LCD2041).i2c(EmulatedRig.Mode.KERNEL).bare());
    assertThat(result.attempt().verdict()).as(result.attempt().line()).isEqualTo(ACCEPT);
    assertThat(result.record().units().get(0).memoryWrites()).isLessThanOrEqualTo(7);

    Profile silent = Profiles.load("lcd4041");
    Rig rig = Trials.unit(silent).i2c(EmulatedRig.Mode.KERNEL);
    assertThat(Trials.attempt(Trials.builtIn("cable", silent), rig).line())
        .startsWith("RETEST")
        .contains("requires the sense \"reply\"");
  }
}
