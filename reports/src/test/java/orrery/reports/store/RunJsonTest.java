package orrery.reports.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.reports.Records;

class RunJsonTest {
  private final String json = RunJson.write(Records.varied());

  @Test
  void aRecordComesBackAsItWent() {
    assertThat(RunJson.read("run.json", json)).isEqualTo(Records.varied());
  }

  @Test
  void aRecordOfFormatOneStillOpens() {
    String stored = PackedFiles.read("reports/store/run-format-1.json").orElseThrow().text();
    assertThat(RunJson.read("run-format-1.json", stored)).isEqualTo(Records.varied());
  }

  @Test
  void thePromisedKeysAreAlwaysThere() throws IOException {
    JsonNode root = new ObjectMapper().readTree(json);
    assertThat(root.get("format").asInt()).isEqualTo(1);
    assertThat(root.get("cases"))
        .allSatisfy(
            each ->
                assertThat(each.fieldNames())
                    .toIterable()
                    .contains("id", "model", "verdict", "checks", "measurements"));
    assertThat(root.at("/cases/2/checks/0/sense").asText()).isEqualTo("screen");
    assertThat(root.at("/cases/2/verdict").asText()).isEqualTo("unobserved");
    assertThat(root.at("/cases/5/measurements/0/value")).hasToString("96");
    assertThat(root.at("/cases/6/measurements/0/value").isNull()).isTrue();
    assertThat(root.at("/cases/6/measurements/0/bound/high").asDouble()).isEqualTo(90.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format":1          | "format":2,"cases":7 | format 2 needs a later release
          "format":1,         | ''                   | not a run record
          "verdict":"fail",   | ''                   | "verdict" is missing
          "verdict":"fail"    | "verdict":"maybe"    | .cases[0].verdict cannot have this value
          100x32 3#           | 100x32 4#            | dots
          100x32 3#           | 100x32 99999999999#  | dots
          100x32              | 32x100               | does not fit the glass
          "columns":20        | "columns":0          | impossible size
          "id":"text/hello"   | "id":"hello"         | is not suite/name
          "checks":[]         | "checks":[null]      | damaged
          """)
  void damageIsNamed(String sound, String damaged, String message) {
    assertThatThrownBy(() -> RunJson.read("run.json", json.replace(sound, damaged)))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith("run.json")
        .hasMessageContaining(message);
  }

  @Test
  void aRecordCutAnywhereIsRefused() {
    for (int end = 0; end < json.length() - 2; end += 37) {
      String cut = json.substring(0, end);
      assertThatThrownBy(() -> RunJson.read("run.json", cut)).isInstanceOf(BadInput.class);
    }
  }
}
