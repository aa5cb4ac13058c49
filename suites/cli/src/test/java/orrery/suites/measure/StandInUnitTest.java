package orrery.suites.measure;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.suites.cli.Cli;

/** A mute unit that shares no code with the emulator, seen through its screen file. */
class StandInUnitTest {
  @TempDir Path folder;

  @Test
  void itPassesWhatItImplementsAndFailsTheCommandWhoseParameterItPrints() throws IOException {
    Map<String, String> due =
        Map.of(
            "text/letters-and-digits", "pass",
            "text/every-row-holds-a-full-line", "pass",
            "framing/set-cursor", "pass",
            "framing/set-brightness", "pass",
            "framing/set-contrast", "fail");
    Cli run = run(Map.of(0x50, 0), due.keySet().toArray(String[]::new));

    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(verdicts()).isEqualTo(due);
    assertThat(folder.resolve("run/run.json")).content().contains("\"0 bytes\"");
  }

  private Cli run(Map<Integer, Integer> mistakes, String... cases) throws IOException {
    try (StandInUnit unit = new StandInUnit(folder.resolve("screen.txt"), mistakes)) {
      Path rig =
          Files.writeString(
              folder.resolve("rig.yaml"),
              """
              format: 1
              link: {serial: "%s"}
              unit: {model: lcd2041, replies: none}
              senses:
                screen: {file: screen.txt}
              """
                  .formatted(unit.url()));
      return Cli.run(
          Stream.concat(
                  Stream.of("run", "--rig", rig, "--out", folder.resolve("run")),
                  Arrays.stream(cases).flatMap(id -> Stream.of("--case", id)))
              .toArray());
    }
  }

  private Map<String, String> verdicts() throws IOException {
    Map<String, String> verdicts = new TreeMap<>();
    new ObjectMapper()
        .readTree(folder.resolve("run/run.json").toFile())
        .get("cases")
        .forEach(each -> verdicts.put(each.get("id").asText(), each.get("verdict").asText()));
    return verdicts;
  }
}
