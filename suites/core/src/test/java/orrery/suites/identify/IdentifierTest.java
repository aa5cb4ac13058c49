package orrery.suites.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.emulator.EmulatorEvent;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.fixtures.model.Speed;
import orrery.fixtures.model.Trait;
import orrery.fixtures.protocol.Bytes;
import orrery.fixtures.protocol.Hazard;
import orrery.fixtures.protocol.Token;
import orrery.rigs.emulated.EmulatedRig;
import orrery.rigs.host.OrreryHome;
import orrery.rigs.rig.Rig;
import orrery.rigs.rig.SerialLink;
import orrery.rigs.rig.SpeedSupport;

class IdentifierTest {
  private static final Profile LCD = Profiles.load("lcd2041");

  static List<Profile> models() {
    return Profiles.all();
  }

  @ParameterizedTest
  @MethodSource("models")
  void findsEachModelAtEachOfItsSpeedsWithQueriesAlone(Profile profile) {
    for (Speed speed : profile.speeds()) {
      List<EmulatorEvent> events = new ArrayList<>();
      Emulator.Builder unit = Emulator.builder(profile).listener(events::add);
      boolean jumpers = profile.has(Trait.SPEED_JUMPERS);
      EmulatedRig bench = EmulatedRig.of(jumpers ? unit.jumpers(speed.code() << 1) : unit);
      Rig rig = bench.serial();
      if (!jumpers) {
        ((SerialLink) rig.link()).write(profile.commands().bytes("set-baud", speed.code()));
        rig.clock().sleep(Duration.ofSeconds(1));
      }
      ((SerialLink) rig.link()).setBaud(19_200);
      events.clear();

      Identification found = identify(rig, false);

      assertThat(found.profile()).contains(profile);
      assertThat(found.baud()).isEqualTo(speed.baud());
      assertThat(events)
          .noneMatch(
              event ->
                  event instanceof EmulatorEvent.Decoded decoded
                      && decoded.token() instanceof Token.Call call
                      && call.command().hazard() != Hazard.VOLATILE);
    }
  }

  @Test
  void putsNothingOnTheScreen() {
    EmulatedRig bench = EmulatedRig.of(LCD);
    Rig rig = bench.serial();
    rig.clock().sleep(Duration.ofSeconds(1));
    List<String> before = bench.emulator().screen().rows();

    identify(rig, false);

    assertThat(bench.emulator().screen().rows()).isEqualTo(before);
  }

  @Test
  void unitAtADivisorsSpeedIsFoundOnlyByTheLongerSearch() {
    Rig rig = EmulatedRig.of(LCD).serial();
    ((SerialLink) rig.link()).write(Bytes.hex("FE A4 2C 01"));
    rig.clock().sleep(Duration.ofSeconds(1));

    assertThatThrownBy(() -> identify(rig, false))
        .hasMessageContainingAll("orrery identify --every-speed", "--baud and --model");
    // 2 MHz / (300 + 1), by the LCD2041 Technical Manual 2.1, §4.4.
    assertThat(identify(rig, true).baud()).isCloseTo(6645, withinPercentage(3));
  }

  @Test
  void searchOfADeadPortShowsProgressAndEndsWithinThirtySeconds() {
    Rig rig = EmulatedRig.of(LCD).serial();
    rig.controls().power().orElseThrow().set(false);
    long start = rig.clock().nanos();
    List<String> told = new ArrayList<>();

    assertThatThrownBy(() -> Identifier.identify(rig, OrreryHome.folder(), true, told::add))
        .hasMessageContainingAll("Check the power", "--no-replies");
    assertThat(Duration.ofNanos(rig.clock().nanos() - start)).isLessThan(Duration.ofSeconds(30));
    assertThat(told).hasSizeGreaterThan(3);
  }

  @Test
  void silenceNamesThePortsOtherUserAndTheSpeedsThatCouldNotBeTried() {
    Rig rig = EmulatedRig.of(LCD).serial();
    SerialLink shared =
        (SerialLink)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SerialLink.class},
                (port, method, arguments) ->
                    switch (method.getName()) {
                      case "otherUsers" -> List.of("agetty (process 7)");
                      case "support" ->
                          arguments[0].equals(76_800)
                              ? SpeedSupport.lacking("")
                              : SpeedSupport.SHOWN;
                      default -> method.invoke(rig.link(), arguments);
                    });

    assertThat(SilentPort.failure(rig.wiring(), shared, List.of(9600, 19_200, 76_800), false))
        .hasMessageContainingAll("also open in agetty (process 7)", "lacks 76800 baud");
  }

  private static Identification identify(Profile unit) {
    return identify(EmulatedRig.of(unit).serial(), false);
  }

  private static Profile printed(Identification found, Path folder) throws IOException {
    List<String> lines = found.describe().lines().filter(line -> line.startsWith("  ")).toList();
    return Profiles.load(Files.write(folder.resolve("sister.yaml"), lines).toString());
  }

  @ParameterizedTest
  @CsvSource({
    "lcd2041, 0x09, LK204-25, 20, 4",
    "lcd4041, 0x08, LK202-25, 20, 2",
    "lcd2041-legacy, 0x01, LCD0821, 8, 2",
    "vfd2041, 0x0D, VFD4021, 40, 2",
    "glk12232, 0x15, GLK24064-25, 40, 8"
  })
  void sisterIsNamedWithAProfileOfItsOwnGeneration(
      String answersAs, String type, String name, int columns, int rows, @TempDir Path folder)
      throws IOException {
    Identification found = identify(Profiles.load(answersAs).with("type: " + type));
    Profile sister = printed(found, folder);

    assertThat(found.profile()).isEmpty();
    assertThat(found.describe()).contains(type, "model    " + name).doesNotContain("not asked");
    assertThat(List.of(sister.id(), sister.name(), sister.glass().columns(), sister.glass().rows()))
        .isEqualTo(List.of(answersAs, name, columns, rows));
    assertThat(found.is(sister)).isTrue();
    assertThat(found.is(Profiles.load(answersAs))).isFalse();
  }

  @Test
  void everyProfileThatIsPrintedLoads(@TempDir Path folder) throws IOException {
    int printed = 0;
    for (int type = 0; type < 256; type++) {
      UnitAnswers answers = UnitAnswers.typeOnly(Bytes.of(type));
      if (answers.profile().isEmpty() && SisterProfile.of(answers).isPresent()) {
        Identification found = new Identification("", "", 0, Optional.empty(), answers);
        assertThat(printed(found, folder).type()).isEqualTo(type);
        printed++;
      }
    }
    assertThat(printed).isGreaterThan(60);
  }

  @Test
  void typeInNoTableIsAskedNothingMore() {
    List<EmulatorEvent> events = new ArrayList<>();
    Emulator.Builder unit = Emulator.builder(LCD.with("type: 0xC3")).listener(events::add);

    Identification found = identify(EmulatedRig.of(unit).serial(), false);

    assertThat(found.describe()).contains("0xC3", "version  not asked", "model    unknown");
    assertThat(events)
        .noneMatch(
            event ->
                event instanceof EmulatorEvent.Decoded decoded
                    && decoded.token() instanceof Token.Call call
                    && !call.command().name().equals("read-type"));
  }

  // Each answers as an LCD2041 2.1 does, with a version and 16 bytes, under an older model's type.
  @ParameterizedTest
  @CsvSource({"0x24, glk12232, false", "0x07, lcd4041, true", "0x0C, vfd2041, true"})
  void laterGenerationIsNotTakenForItsNamesake(String type, String namesake, boolean hasRelative) {
    Identification found = identify(LCD.with("type: " + type));

    assertThat(found.profile()).contains(Profiles.load(namesake));
    assertThat(found.is(Profiles.load(namesake))).isFalse();
    assertThat(found.describe()).contains("a later generation");
    assertThat(found.describe().contains("extends: lcd2041\n")).isEqualTo(hasRelative);
  }

  @ParameterizedTest
  @MethodSource("models")
  void eachModelIsItselfAndNoOther(Profile profile) {
    Identification found = identify(profile);

    assertThat(found.isLaterGeneration()).isFalse();
    assertThat(Profiles.all()).filteredOn(found::is).containsExactly(profile);
  }

  private static Identification identify(Rig rig, boolean everySpeed) {
    return Identifier.identify(rig, OrreryHome.folder(), everySpeed, line -> {});
  }
}
