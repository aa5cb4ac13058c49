package orrery.suites.line.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orrery.fixtures.OutsidePrograms;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.Outcome;

class VerdictDeliveryTest {
  private static final Duration LONG = Duration.ofMinutes(1);

  @TempDir Path home;
  private final Map<String, JsonNode> received = new ConcurrentHashMap<>();
  private final CountDownLatch asked = new CountDownLatch(1);
  private final CountDownLatch mayAnswer = new CountDownLatch(1);

  private TestLine line(String onVerdict) throws IOException {
    return new TestLine(home, "h.db", "lcd2041", TestLine.TYPE_ONLY + "on-verdict: " + onVerdict);
  }

  private HttpServer receiver(int port) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/verdicts", this::receive);
    server.start();
    return server;
  }

  /** Stalls until it may answer, and never takes the unit "unwanted". */
  private void receive(HttpExchange exchange) throws IOException {
    try (exchange) {
      JsonNode verdict = new ObjectMapper().readTree(exchange.getRequestBody());
      asked.countDown();
      mayAnswer.await();
      boolean wanted = !verdict.get("unit").asText().equals("unwanted");
      if (wanted) {
        received.put(exchange.getRequestHeaders().getFirst("Idempotency-Key"), verdict);
      }
      exchange.sendResponseHeaders(wanted ? 204 : 500, -1);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Test
  void aReceiverThatIsDownThenSlowThenUpGetsEveryVerdict() throws Exception {
    HttpServer first = receiver(0);
    int port = first.getAddress().getPort();
    first.stop(0);
    String settings = "{url: 'http://127.0.0.1:" + port + "/verdicts'}";
    List<Attempt> attempts = new ArrayList<>();
    try (TestLine whileDown = line(settings)) {
      whileDown.test("unwanted", whileDown.unit());
      attempts.add(whileDown.test("SN-\"1", whileDown.unit()));
      attempts.add(whileDown.test("SN-2", whileDown.unit("wrong-type")));
      whileDown.history.send();
      await().atMost(LONG).until(() -> whileDown.log.toString().contains("cannot be reached"));
    }

    HttpServer server = receiver(port);
    try (TestLine restarted = line(settings)) {
      asked.await();
      attempts.add(restarted.test("SN-3", restarted.unit()));
      assertThat(restarted.procedure.delivery().undelivered()).isEqualTo(4);
      mayAnswer.countDown();
      await().atMost(LONG).until(() -> restarted.procedure.delivery().undelivered() == 1);
    } finally {
      server.stop(0);
    }

    assertThat(received).hasSize(3);
    for (Attempt each : attempts) {
      JsonNode verdict = received.get(each.id());
      assertThat(Stream.of("attempt", "unit", "verdict").map(key -> verdict.get(key).asText()))
          .containsExactly(each.id(), each.unit(), each.verdict().name());
    }
  }

  @Test
  void aCommandGetsALabelsTextAsOneArgumentAndItsFailureChangesNoVerdict() throws Exception {
    OutsidePrograms.linux();
    String unit = "a b; $(touch c) {lot}";
    TestLine line =
        line(
            "{command: [sh, -c, 'echo \"$1|$2\" >> labels; [ $2 = ACCEPT ]', sh, '{unit}', '{verdict}']}");
    try (line) {
      line.test(unit, line.unit());
      assertThat(line.test("U2", line.unit("wrong-type")).verdict()).isEqualTo(Outcome.REJECT);
    }

    assertThat(home.resolve("labels")).hasContent(unit + "|ACCEPT\nU2|REJECT");
    assertThat(line.log).singleElement().asString().contains("failed for U2", "status 1");
  }
}
