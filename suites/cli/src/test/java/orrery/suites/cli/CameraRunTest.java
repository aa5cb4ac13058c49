package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.glass.CellFont;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.camera.CameraBench;

/** Whole runs over a pseudo-terminal, with the screen seen only through the capture command. */
class CameraRunTest {
  @TempDir Path folder;

  private Cli run(CameraBench bench, String model, Object... flags) throws IOException {
    Stream<Object> usual =
        Stream.of("run", "--rig", bench.rigFile(folder, model), "--out", folder.resolve("run"));
    return Cli.run(Stream.concat(usual, Stream.of(flags)).toArray());
  }

  private JsonNode cases() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("run/run.json").toFile()).get("cases");
  }

  private Map<String, Integer> verdicts() throws IOException {
    Map<String, Integer> verdicts = new TreeMap<>();
    cases().forEach(each -> verdicts.merge(each.get("verdict").asText(), 1, Integer::sum));
    return verdicts;
  }

  @Test
  void theFullPlansScreenStepsAskNobodyAndRejectDeadDot() throws IOException {
    Path plan =
        Files.writeString(
            folder.resolve("glass.yaml"),
            "scripts: full.hil\nsteps:\n  - cases: [full/backlight, full/all-*, full/text*]\n");
    Profile profile = Profiles.load("lcd2041");
    for (String fault : List.of("", "dead-dot:17,3")) {
      Emulator unit =
          Emulator.builder(profile)
              .faults(fault.isEmpty() ? List.of() : List.of(Faults.named(profile, fault)))
              .build();
      try (CameraBench bench = new CameraBench(unit, 3)) {
        Cli accept =
            Cli.run(
                "accept",
                "--rig",
                bench.rigFile(folder, "lcd2041"),
                "--plan",
                plan,
                "--unit",
                "U",
                "--db",
                folder.resolve("h.db"));
        assertThat(accept.out()).as(accept.err()).startsWith(fault.isEmpty() ? "ACCEPT" : "REJECT");
      }
    }
  }

  @Test
  void scriptsAreJudgedOnTheGlassAndDeadDotFailsOnlyWhereItShows() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("glass.hil"),
            """
            case text
              send "Hello"
              expect row 1 "Hello"
              send backlight-off
              expect backlight off
            case solid
              send solid-rectangle 255 50 10 70 30
              expect solid 50 10 21 21
            """);
    Profile profile = Profiles.load("glk12232");
    Emulator unit =
        Emulator.builder(profile).faults(List.of(Faults.named(profile, "dead-dot:60,20"))).build();
    try (CameraBench bench = new CameraBench(unit, 2)) {
      Cli run = run(bench, "glk12232", "--script", script);
      assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
      assertThat(run.out()).contains("FAIL glass/solid");
    }
    assertThat(verdicts()).isEqualTo(Map.of("pass", 1, "fail", 1));
    assertThat(cases().findValuesAsText("photo"))
        .isNotEmpty()
        .allMatch(png -> png.startsWith("iVBOR"));
    assertThat(folder.resolve("overlay.png")).isNotEmptyFile();
  }

  @Test
  void learnedFontMakesTheEmulatorDrawWhatTheUnitDraws() throws IOException {
    String foreign = "#.#.# .#.#. #.#.# .#.#. #.#.# .#.#. #.#.# .....";
    Profile unit = Profiles.load("lcd2041").with("glyphs: {0x41: \"" + foreign + "\"}");
    try (CameraBench bench = new CameraBench(Emulator.of(unit), 4)) {
      Cli learned = Cli.run("learn-font", "--rig", bench.rigFile(folder, "lcd2041"));
      assertThat(learned.status()).as(learned.err()).isZero();
      Path file = Files.writeString(folder.resolve("ours.yaml"), learned.out());
      Map<Integer, Dots> glyphs = Profiles.load(file.toString()).glyphs();
      assertThat(glyphs)
          .hasSize(222)
          .allSatisfy(
              (code, glyph) -> assertThat(glyph).isEqualTo(CellFont.of(unit.glyphs()).glyph(code)));
      Path script =
          Files.writeString(folder.resolve("a.hil"), "case a\nsend \"A\"\nexpect row 1 \"A\"\n");
      run(bench, "ours.yaml", "--script", script);
      assertThat(verdicts()).containsOnlyKeys("pass");
    }
  }

  @Test
  void darkVfdIsOffOnlyWhileItHoldsText() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("light.hil"),
            """
            case text
              send "On"
              send backlight-off
              expect backlight off
            case cleared
              send "On"
              send clear
              expect backlight off
            """);
    try (CameraBench bench = new CameraBench(Emulator.of(Profiles.load("vfd2041")), 3)) {
      run(bench, "vfd2041", "--script", script);
    }
    assertThat(cases().get(0).get("verdict").asText()).isEqualTo("pass");
    assertThat(cases().get(1).get("verdict").asText()).isEqualTo("unobserved");
  }

  @Test
  void brokenUnitFailsAndIsNoRigFault() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("small.yaml"), "extends: lcd2041\nglass: {columns: 8, rows: 2}");
    Path script =
        Files.writeString(
            folder.resolve("broken.hil"),
            """
            case text
              send "Hello"
              expect row 1 "Hello"
            case custom
              send hex FE 4E 00 1F 1F 1F 1F 1F 1F 1F 00 00
              expect solid 0 0 5 7
            case light
              send backlight-off
              expect backlight off
            """);
    Profile profile = Profiles.load(model.toString());
    Emulator unit =
        Emulator.builder(profile)
            .faults(
                Stream.of("define-char", "backlight-off", "set-brightness")
                    .map(command -> Faults.named(profile, "ignored:" + command))
                    .toList())
            .build();
    try (CameraBench bench = new CameraBench(unit, 3)) {
      assertThat(run(bench, "small.yaml", "--script", script).status()).isEqualTo(1);
    }
    assertThat(cases())
        .extracting(each -> each.get("verdict").asText())
        .containsExactly("pass", "fail", "fail");
  }

  @Test
  void fontIsNotLearnedWithoutCamera() {
    Cli learned = Cli.run("learn-font", "--model", "lcd2041");
    assertThat(learned.status()).isEqualTo(2);
    assertThat(learned.err()).contains("camera");
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"lcd2041", "glk12232", "vfd2041", "lcd4041", "lcd2041-legacy"})
  void textAndGraphicsSuites(String model) throws IOException {
    try (CameraBench bench = new CameraBench(Emulator.of(Profiles.load(model)), model.length())) {
      Cli run = run(bench, model, "--suite", "text", "--suite", "graphics");
      System.out.println(model + ": " + verdicts());
      assertThat(run.status()).as(run.out() + run.err()).isZero();
    }
    assertThat(verdicts()).containsKey("pass").doesNotContainKeys("unobserved", "error");
    assertThat(cases().findValuesAsText("taken")).doesNotContain("neither");
  }
}
