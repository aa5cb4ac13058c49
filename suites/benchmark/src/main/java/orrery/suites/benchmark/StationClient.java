package orrery.suites.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Scans units into a station's slots and watches for their verdicts, as its page does. */
final class StationClient {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final URI station;
  private int scanned;

  StationClient(String url) {
    station = URI.create(url);
  }

  /** Writes a station file whose slots are named by their places in the list. */
  static Path layout(BenchmarkFolder scratch, List<String> slots) throws IOException {
    String head =
        "name: benchmark\nmodel: " + BenchmarkFolder.MODEL.id() + "\nplan: cable\nslots:\n";
    return Files.writeString(
        scratch.folder().resolve("station.yaml"),
        IntStream.range(0, slots.size())
            .mapToObj(n -> "  " + n + ": {" + slots.get(n) + "}\n")
            .collect(Collectors.joining("", head, "")));
  }

  int scanned() {
    return scanned;
  }

  /** Fills so many slots at once, again and again. Gives each time from scan to verdict shown. */
  Samples cycles(int slots, int rounds) throws IOException, InterruptedException {
    Samples ms = new Samples();
    for (int round = 0; round < rounds; round++) {
      Map<String, Long> testing = new HashMap<>();
      for (int slot = 0; slot < slots; slot++) {
        testing.put(String.valueOf(slot), System.nanoTime());
        scan(slot);
      }
      awaitVerdicts(testing, ms);
    }
    return ms;
  }

  private void scan(int slot) throws IOException, InterruptedException {
    String body = JSON.writeValueAsString(Map.of("slot", "" + slot, "unit", "SN-" + scanned++));
    call(
        HttpRequest.newBuilder(station.resolve("api/scan"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private void awaitVerdicts(Map<String, Long> testing, Samples ms)
      throws IOException, InterruptedException {
    long seen = 0;
    while (!testing.isEmpty()) {
      JsonNode view =
          JSON.readTree(call(HttpRequest.newBuilder(station.resolve("api/state?seen=" + seen))));
      seen = view.path("version").asLong();
      for (JsonNode slot : view.path("slots")) {
        String state = slot.at("/status/state").asText();
        Long started = state.equals("TESTING") ? null : testing.remove(slot.path("name").asText());
        if (started != null) {
          ms.add(Samples.msSince(started));
          BenchmarkFolder.require(
              state.equals("ACCEPT"), "a sound unit got " + slot.path("status"));
        }
      }
    }
  }

  private String call(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        http.send(
            request.timeout(Duration.ofMinutes(1)).build(), HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() >= 300) {
      throw new IOException("the station said: " + response.body());
    }
    return response.body();
  }
}
