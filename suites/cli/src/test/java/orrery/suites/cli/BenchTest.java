package orrery.suites.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import orrery.fixtures.emulator.Emulator;
import orrery.fixtures.fault.Faults;
import orrery.fixtures.model.Profile;
import orrery.fixtures.model.Profiles;
import orrery.rigs.shim.ShimBench;
import orrery.rigs.shim.ShimBench.Ended;
import orrery.rigs.shim.ShimBench.Via;

/** {@code orrery run} on a bench, with unmodified diozero over the preload shim. */
class BenchTest {
  private static final Profile LCD = Profiles.load("lcd2041");
  private static final Profile GLK = Profiles.load("glk12232");
  @TempDir private Path folder;

  private Path script(String name) throws IOException {
    try (InputStream in = BenchTest.class.getResourceAsStream(name)) {
      return Files.write(folder.resolve(name), in.readAllBytes());
    }
  }

  private ProcessBuilder run(Path rig, Object... more) {
    Stream<Object> start = Stream.of("run", "--rig", rig, "--out", folder.resolve("out"));
    return Cli.process(Stream.concat(start, Arrays.stream(more)).toArray());
  }

  private List<String> verdicts() throws IOException {
    List<String> verdicts = new ArrayList<>();
    for (JsonNode each :
        new ObjectMapper().readTree(folder.resolve("out/run.json").toFile()).get("cases")) {
      verdicts.add(each.get("verdict").asText());
    }
    return verdicts;
  }

  @ParameterizedTest
  @EnumSource
  void sameScriptPassesOnEachLink(Via via) throws Exception {
    Emulator unit = Emulator.of(LCD);
    try (ShimBench bench = via == Via.SERIAL ? ShimBench.serial(unit) : ShimBench.i2c(unit)) {
      Ended ended = bench.run(run(bench.rigFile(via), "--script", script("any-link.hil")));

      assertThat(ended.status()).as("%s", ended).isZero();
      assertThat(ended.err()).isEmpty();
      assertThat(ended.out())
          .contains(via == Via.SERIAL ? "19,200 baud" : "0x28 (0x50 in the manuals)");
      assertThat(verdicts()).containsExactly("pass", "pass", "pass", "pass");
      assertThat(bench.wired().moves()).containsExactly("power off", "power on");
    }
  }

  @Test
  void fullBenchPassesSoundUnit() throws Exception {
    try (ShimBench bench = ShimBench.serial(Emulator.of(GLK))) {
      Ended ended = bench.run(run(bench.rigFile(Via.SERIAL), "--script", script("full-bench.hil")));

      assertThat(ended.status()).as("%s", ended).isZero();
      assertThat(verdicts()).containsExactly("pass", "pass", "pass", "pass");
      assertThat(bench.wired().moves())
          .containsSubsequence("key P on", "override on", "power off", "override off")
          .endsWith("power on");
      assertThat(bench.module(Emulator::baud)).isEqualTo(19_200);
    }
  }

  @Test
  void fullBenchFailsStuckGpo() throws Exception {
    Emulator stuck =
        Emulator.builder(GLK).faults(List.of(Faults.named(GLK, "stuck-gpo:2"))).build();
    try (ShimBench bench = ShimBench.serial(stuck)) {
      Path script = script("full-bench.hil");
      Ended ended =
          bench.run(run(bench.rigFile(Via.SERIAL), "--script", script, "--case", "*/outputs"));

      assertThat(ended.status()).as("%s", ended).isOne();
      assertThat(ended.out()).contains("FAIL full-bench/outputs", "expect gpo 2");
      assertThat(ended.out()).doesNotContain("expect gpo 1");
    }
  }

  @Test
  void suggestsTheHalvedAddress() throws Exception {
    try (ShimBench bench = ShimBench.i2c(Emulator.of(LCD))) {
      Ended ended =
          bench.run(
              Cli.process(
                  "run",
                  "--model",
                  "lcd2041",
                  "--i2c",
                  bench.number() + ":0x50",
                  "--case",
                  "replies/module-type",
                  "--out",
                  folder.resolve("out")));

      assertThat(ended.status()).as("%s", ended).isEqualTo(3);
      assertThat(ended.out() + ended.err()).contains("The manuals' 0x50 is 0x28 on Linux");
    }
  }

  @Test
  void keysByHandAreNotTimedAndLoadNoDiozero() throws Exception {
    try (ShimBench bench = ShimBench.serial(Emulator.of(GLK))) {
      Path loaded = folder.resolve("classes.txt");
      ProcessBuilder run =
          run(
              bench.rigFile(Via.SERIAL, "controls: {keys: person}"),
              "--case",
              "keypad/*-long-debounce");
      run.command().add(1, "-Xlog:class+load:file=" + loaded);
      Ended ended = bench.run(run);

      assertThat(ended.status()).as("%s", ended).isEqualTo(3);
      assertThat(ended.out()).contains("it times key presses");
      assertThat(
              Files.readAllLines(loaded).stream()
                  .filter(line -> line.matches(".*(diozero|RigFile ).*")))
          .singleElement()
          .asString()
          .contains("RigFile");
    }
  }
}
