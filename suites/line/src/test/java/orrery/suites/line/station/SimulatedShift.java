package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** An operator who refills each slot as soon as it shows a verdict, and notes what was shown. */
final class SimulatedShift {
  /** Each verdict that was shown, as "unit verdict", by attempt. */
  final Map<String, String> shown = new LinkedHashMap<>();

  int scanned;

  /** Works until so many verdicts have been shown in all. Tests may still be under way then. */
  void workUntil(RunningStation line, int verdicts) throws Exception {
    long seen = 0;
    while (shown.size() < verdicts) {
      JsonNode state = line.state(seen);
      seen = state.get("version").asLong();
      for (JsonNode slot : state.get("slots")) {
        JsonNode status = slot.get("status");
        String word = status.get("state").asText();
        assertThat(word).isNotEqualTo("UNSAVED");
        if (!status.get("attempt").asText().isEmpty()) {
          shown.put(status.get("attempt").asText(), status.get("unit").asText() + " " + word);
        }
        if (!word.equals("TESTING")) {
          assertThat(line.scan(slot.get("name").asText(), "SN-" + scanned++).body()).isEmpty();
        }
      }
    }
  }
}
