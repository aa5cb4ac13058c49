package orrery.suites.line.station;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Works a station through the calls that its page makes. */
record RunningStation(String url) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  HttpResponse<String> get(String path, String... headers) throws Exception {
    return send(HttpRequest.newBuilder(URI.create(url + path)), headers);
  }

  HttpResponse<String> post(String path, Map<String, String> body, String... headers)
      throws Exception {
    return send(
        HttpRequest.newBuilder(URI.create(url + path))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body))),
        headers);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request, String... headers)
      throws Exception {
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return HTTP.send(
        request.timeout(Duration.ofSeconds(60)).build(), HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> scan(String slot, String unit, String... headers) throws Exception {
    return post("api/scan", Map.of("slot", slot, "unit", unit, "lot", "L1"), headers);
  }

  /** The state, as soon as it is not the version seen. */
  JsonNode state(long seen) throws Exception {
    return JSON.readTree(get("api/state?seen=" + seen).body());
  }

  /** Follows the state until a slot is as wanted, and gives that slot. */
  JsonNode await(String name, Predicate<JsonNode> wanted) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    JsonNode state = state(0);
    while (System.nanoTime() < deadline) {
      for (JsonNode slot : state.get("slots")) {
        if (slot.get("name").asText().equals(name) && wanted.test(slot)) {
          return slot;
        }
      }
      state = state(state.get("version").asLong());
    }
    throw new AssertionError("Slot " + name + " never got there: " + state);
  }

  /** Waits for the end of a slot's test, and gives its status. */
  JsonNode verdict(String name) throws Exception {
    return await(name, slot -> !slot.at("/status/state").asText().equals("TESTING")).get("status");
  }

  String prompt(String name) throws Exception {
    return await(name, slot -> slot.hasNonNull("prompt")).at("/prompt/id").asText();
  }
}
