package orrery.suites.line.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.input.BadInput;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.Outcome;

class StationTest {
  private static final String TOKEN = "a-token-of-some-length";

  @TempDir Path home;

  @Test
  void oneSlotsTroubleLeavesTheOthersAlone() throws Exception {
    String slots =
        """
        waits: {emulated: sound, plan: full, screen: person}
        unplugged: {port: %s}
        bad: {emulated: stuck-bit}
        good: {emulated: sound}
        """;
    try (ServedUnit served = ServedUnit.slots(home, slots.formatted(home.resolve("no-port")))) {
      RunningStation line = served.line();
      for (String slot : List.of("waits", "unplugged", "bad", "good")) {
        assertThat(line.scan(slot, "in-" + slot).statusCode()).isEqualTo(202);
      }

      assertThat(line.verdict("unplugged").toString()).contains("RETEST", "no-port");
      assertThat(line.verdict("bad").toString()).contains("REJECT", "Its memory does not hold");
      assertThat(line.verdict("good").toString()).contains("ACCEPT");
      assertThat(line.scan("waits", "another").body()).contains("Slot waits is still testing");
      assertThat(line.scan("good", "in-waits").body()).contains("being tested in slot waits");
      assertThat(served.history().attempts("in-unplugged")).hasSize(1);
    }
  }

  @Test
  void anAnswerCountsOnlyForThePromptThatItQuotesAndUnsureNeverAccepts() throws Exception {
    try (ServedUnit served = ServedUnit.demo(home, "")) {
      RunningStation line = served.line();
      line.scan("C", "U1");
      String first = line.prompt("C");

      assertThat(answer(line, first, "yes")).isEqualTo(204);
      assertThat(answer(line, first, "yes")).isEqualTo(400);
      String second =
          line.await("C", slot -> !slot.at("/prompt/id").asText(first).equals(first))
              .at("/prompt/id")
              .asText();
      answer(line, second, "unsure");
      assertThat(line.verdict("C").toString()).contains("RETEST");
    }
  }

  private static int answer(RunningStation line, String prompt, String word, String... headers)
      throws Exception {
    return line.post("api/answer", Map.of("slot", "C", "prompt", prompt, "answer", word), headers)
        .statusCode();
  }

  @Test
  void stoppingEndsATestThatWaitsAndKeepsIt() throws Exception {
    ServedUnit served = ServedUnit.demo(home, "");
    try (served) {
      served.line().scan("C", "U1");
      served.line().prompt("C");
    }
    assertThat(served.history().attempts("U1"))
        .extracting(Attempt::verdict)
        .containsExactly(Outcome.RETEST);
  }

  @Test
  void aVerdictThatCannotBeKeptIsNotShown() throws Exception {
    try (ServedUnit served = ServedUnit.demo(home, "")) {
      RunningStation line = served.line();
      line.scan("C", "U1");
      String prompt = line.prompt("C");
      Files.move(home.resolve("outbox"), home.resolve("gone"));
      Files.writeString(home.resolve("outbox"), "a file in the folder's way");
      answer(line, prompt, "no");

      assertThat(line.verdict("C").get("state").asText()).isEqualTo("UNSAVED");
      assertThat(line.scan("A", "U2").statusCode()).isEqualTo(503);
      assertThat(line.get("health").statusCode()).isEqualTo(503);
    }
  }

  @Test
  void anotherSiteCanNeitherStartATestNorAnswer() throws Exception {
    try (ServedUnit served = ServedUnit.demo(home, "")) {
      RunningStation line = served.line();
      line.scan("C", "U1");
      String prompt = line.prompt("C");

      for (String[] header :
          new String[][] {
            {"Origin", "http://127.0.0.1:1"},
            {"Origin", "null"},
            {"Sec-Fetch-Site", "same-site"},
            {"Content-Type", "text/plain"}
          }) {
        assertThat(line.scan("A", "U2", header).statusCode()).isEqualTo(403);
        assertThat(answer(line, prompt, "yes", header)).isEqualTo(403);
      }
      assertThat(line.verdict("A").get("state").asText()).isEqualTo("EMPTY");
      assertThat(line.prompt("C")).isEqualTo(prompt);
      assertThat(line.get("").headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("frame-ancestors 'none'");
      URI own = URI.create(line.url());
      try (Socket socket = new Socket(own.getHost(), own.getPort())) {
        String request = "GET /api/state HTTP/1.0\r\nHost: rebound.invalid\r\n\r\n";
        socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
        assertThat(socket.getInputStream()).asString(StandardCharsets.UTF_8).contains(" 403 ");
      }
    }
  }

  @Test
  void beyondLoopbackATokenIsRequired() throws Exception {
    assertThatThrownBy(() -> new StationAccess("0.0.0.0:8041", "", ""))
        .hasMessageContaining("ORRERY_TOKEN");
    assertThatThrownBy(() -> new StationAccess("8041", "short", ""))
        .hasMessageContaining("16 or more");
    try (ServedUnit served = ServedUnit.demo(home, TOKEN)) {
      RunningStation line = served.line();
      assertThat(line.get("history").statusCode()).isEqualTo(401);
      assertThat(line.get("?token=" + TOKEN + "x").statusCode()).isEqualTo(401);
      assertThat(line.scan("A", "U1").statusCode()).isEqualTo(401);

      HttpResponse<String> login = line.get("?token=" + TOKEN);
      String cookie = login.headers().firstValue("Set-Cookie").orElseThrow().split(";")[0];
      assertThat(login.headers().firstValue("Location")).contains("/");
      assertThat(line.get("history", "Cookie", cookie).statusCode()).isEqualTo(200);
      assertThat(line.scan("A", "U1", "Authorization", "Bearer " + TOKEN).statusCode())
          .isEqualTo(202);
    }
  }

  @Test
  void theSecondTokenSeesEverythingAndChangesNothing() throws Exception {
    String view = "a-token-that-only-views";
    assertThatThrownBy(() -> new StationAccess("0", "", view))
        .hasMessageContaining("limits nobody");
    try (ServedUnit served = ServedUnit.demo(home, TOKEN, view)) {
      RunningStation line = served.line();
      String cookie = line.get("?token=" + view).headers().firstValue("Set-Cookie").orElseThrow();
      assertThat(cookie).doesNotContain(TOKEN);

      for (String path : List.of("", "history", "health", "metrics", "api/state")) {
        assertThat(line.get(path, "Cookie", cookie.split(";")[0]).statusCode()).isEqualTo(200);
        assertThat(line.get(path, "Authorization", "Bearer").statusCode()).isEqualTo(401);
      }
      for (String call : List.of("scan", "answer", "shift", "disposition")) {
        assertThat(line.post("api/" + call, Map.of(), "Authorization", "Bearer " + view))
            .extracting(HttpResponse::statusCode)
            .isEqualTo(403);
      }
    }
  }

  @Test
  void aMonitorSeesTheVerdictsAndASlotThatFailsFarMoreThanItsNeighbour() throws Exception {
    try (ServedUnit served =
        ServedUnit.slots(home, "A: {emulated: sound}\nB: {emulated: wrong-type}")) {
      RunningStation line = served.line();
      assertThat(line.get("health").body()).contains("\"status\":\"ok\"");
      for (int n = 0; n < 10; n++) {
        String slot = n % 2 == 0 ? "A" : "B";
        line.scan(slot, "U" + n);
        line.verdict(slot);
      }
      line.await("B", slot -> slot.get("suspect").asText().contains("5 of 5"));

      assertThat(line.get("health").body()).contains("degraded", "Slot B failed");
      assertThat(line.get("metrics").body())
          .contains(
              "orrery_attempts_total{slot=\"A\",verdict=\"ACCEPT\"} 5.0",
              "orrery_attempts_total{slot=\"B\",verdict=\"ACCEPT\"} 0.0",
              "orrery_slot_suspect{slot=\"A\"} 0.0",
              "orrery_slot_suspect{slot=\"B\"} 1.0",
              "orrery_database_up 1.0");
    }
  }

  @Test
  void remotePortsAreSlotsAndNoPortIsTwo() throws IOException {
    String remote = "A: {port: 'rfc2217://127.0.0.1:1'}\nB: {port: 'socket://127.0.0.1:2'}\n";
    assertThatThrownBy(() -> ServedUnit.slots(home, remote + "C: {port: 'socket://127.0.0.1:1'}"))
        .hasMessageContaining("station.yaml:4: socket://127.0.0.1:1 is slot A already")
        .hasMessageNotContaining("station.yaml:3");
  }

  @Test
  void aUnitsIdStaysDataOnEveryPage() throws Exception {
    String unit = "../../x'\"><img src=x>&a=%00";
    try (ServedUnit served = ServedUnit.demo(home, "")) {
      RunningStation line = served.line();
      line.scan("A", unit);
      String attempt = line.verdict("A").get("attempt").asText();
      served.history();

      String query = "?unit=" + URLEncoder.encode(unit, StandardCharsets.UTF_8);
      assertThat(line.get("history/unit" + query).body())
          .contains("ACCEPT", "&lt;img", attempt)
          .doesNotContain("<img");
      assertThat(line.get("history/certificate" + query).body())
          .contains("cable/customer-data", "This unit was emulated")
          .doesNotContain("<img");
      assertThat(line.get("history/report?attempt=" + attempt).body()).contains("steady-replies");
      assertThat(line.get("history/attempts.csv").body()).contains("\"../../x'\"\"><img");
      assertThat(line.get("history/report?attempt=nothing").statusCode()).isEqualTo(404);
      assertThat(line.get("history?since=yesterday").body()).contains("is not a day");
    }
  }

  @Test
  void theCommittedSampleOfFormatOneOpens() throws Exception {
    StationLayout layout = new StationLayout("test", Optional.empty(), Optional.empty());
    Files.writeString(
        home.resolve("fixture.yaml"), "link: {serial: COM5}\nunit: {model: glk12232}");
    try (InputStream in = StationTest.class.getResourceAsStream("format-1.yaml")) {
      layout.read(Files.write(home.resolve("line-1.yaml"), in.readAllBytes()));
    }

    assertThat(layout.slots())
        .extracting(slot -> slot.name() + " " + slot.plan().profile() + " " + slot.plan().name())
        .containsExactly(
            "A lcd2041 cable", "B lcd4041 cable", "C lcd2041 cable", "D glk12232 full");
  }

  @Test
  void everyProblemInAStationFileIsReportedTogether() throws IOException {
    Files.writeString(home.resolve("rig.yaml"), "link: {serial: COM5}\nunit: {model: glk12232}");
    String slots =
        """
        A: {port: COM3}
        B: {port: COM3}
        C: {prot: COM4}
        D: {emulated: stuk-bit}
        E: {i2c: "1:0x28", baud: 9600, plan: cabel}
        F: {rig: rig.yaml, model: lcd4041}
        """;
    assertThatThrownBy(() -> ServedUnit.slots(home, slots))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "station.yaml:3: COM3 is slot A already",
            "Did you mean \"port\"",
            "Did you mean \"stuck-bit\"",
            "station.yaml:6: \"baud\" goes with \"port\"",
            "Did you mean \"cable\"",
            "is for another model than lcd4041");
  }
}
