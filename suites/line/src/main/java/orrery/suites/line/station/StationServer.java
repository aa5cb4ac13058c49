package orrery.suites.line.station;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Spelling;
import orrery.suites.line.history.HistoryUnavailable;
import orrery.suites.line.history.StationMemory;
import orrery.suites.line.procedure.UnitOnHold;

/** Serves a station's pages, the calls that they make, and what a monitor asks. */
public final class StationServer implements AutoCloseable {
  private static final Duration HOLD = Duration.ofSeconds(10);
  static final String POLICY =
      "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none';"
          + " form-action 'self'; frame-ancestors 'none'; ";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Station station;
  private final StationAccess access;
  private final HistoryRoutes historyRoutes;
  private final Javalin server;

  /**
   * A scan that waits for a person's word.
   *
   * @param lastSlot the other slot in which the unit may still be, or empty
   * @param onHold whether it needs a disposition
   */
  record Conflict(String message, String unit, String lastSlot, boolean onHold) {}

  /** Starts listening, or throws {@link BadInput} if the place is taken. */
  public StationServer(Station station, StationAccess access) {
    this.station = station;
    this.access = access;
    historyRoutes = new HistoryRoutes(station.history(), access);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.maxRequestSize = 16_384;
              config.routes.before(this::admit);
              config.routes.exception(BadInput.class, (e, request) -> refuse(request, 400, e));
              config.routes.exception(
                  HistoryUnavailable.class, (e, request) -> refuse(request, 503, e));
              operatorRoutes(config.routes);
              monitorRoutes(config.routes);
              historyRoutes.addTo(config.routes);
            });
    try {
      server.start(access.host(), access.port());
    } catch (JavalinException e) {
      throw new BadInput(
          "Cannot listen on %s:%s. If another station is there, choose a port with --listen."
              .formatted(access.host(), access.port()));
    }
  }

  /** The address of the operator's page. */
  public String url() {
    return "http://" + access.host() + ":" + server.port() + "/";
  }

  private void admit(Context request) {
    request.header("Content-Security-Policy", POLICY + "script-src 'self'; connect-src 'self'");
    request.header("X-Content-Type-Options", "nosniff");
    request.header("Referrer-Policy", "same-origin");
    request.header("Cache-Control", "no-store");
    access.admit(request);
  }

  private void operatorRoutes(RoutesConfig routes) {
    file(routes, "/", "station.html", "text/html");
    file(routes, "/station.css", "station.css", "text/css");
    file(routes, "/station.js", "station.js", "text/javascript");
    file(routes, "/scanner.js", "scanner.js", "text/javascript");
    file(routes, "/unit.js", "unit.js", "text/javascript");
    routes.get("/api/state", this::state);
    routes.post("/api/scan", this::scan);
    action(
        routes,
        "/api/answer",
        body ->
            station.answer(text(body, "slot"), text(body, "prompt"), answer(text(body, "answer"))));
    action(
        routes, "/api/shift", body -> station.shift(given(body, "lot"), given(body, "operator")));
    action(
        routes,
        "/api/disposition",
        body ->
            station.dispose(
                text(body, "unit"),
                text(body, "action"),
                text(body, "reason"),
                text(body, "operator")));
  }

  private void monitorRoutes(RoutesConfig routes) {
    routes.get(
        "/health",
        request -> {
          StationHealth health = station.health();
          json(request, health.canTest() ? 200 : 503, health);
        });
    routes.get(
        "/metrics",
        request ->
            request.contentType(StationMetrics.CONTENT_TYPE).result(station.metrics().text()));
  }

  /** Held open until something changes, which makes the page live with no state kept for it. */
  private void state(Context request) throws IOException, InterruptedException {
    String seen = Objects.requireNonNullElse(request.queryParam("seen"), "");
    ObjectNode view =
        JSON.valueToTree(station.view(seen.matches("\\d{1,18}") ? Long.parseLong(seen) : 0, HOLD));
    json(request, 200, view.put("viewOnly", !access.mayOperate(request)));
  }

  private void scan(Context request) throws IOException {
    JsonNode body = body(request);
    try {
      station.scan(
          new Station.Scan(
              text(body, "slot"),
              text(body, "unit"),
              new StationMemory.Shift(text(body, "lot"), text(body, "operator")),
              body.path("moved").asBoolean()));
      request.status(202);
    } catch (UnitElsewhere e) {
      json(request, 409, new Conflict(String.valueOf(e.getMessage()), e.unit(), e.slot(), false));
    } catch (UnitOnHold e) {
      json(request, 409, new Conflict(String.valueOf(e.getMessage()), e.unit(), "", true));
    }
  }

  private static void action(RoutesConfig routes, String path, Consumer<JsonNode> action) {
    routes.post(
        path,
        request -> {
          action.accept(body(request));
          request.status(204);
        });
  }

  private static void json(Context request, int status, Object value) throws IOException {
    request.status(status).contentType("application/json").result(JSON.writeValueAsBytes(value));
  }

  private void refuse(Context request, int status, Exception problem) {
    String why = String.valueOf(problem.getMessage());
    if (request.path().startsWith("/api/")) {
      request.status(status).contentType("text/plain; charset=utf-8").result(why);
    } else {
      historyRoutes.notice(request, status, "This cannot be shown", why);
    }
  }

  private static void file(RoutesConfig routes, String path, String name, String type) {
    String text = PackedFiles.read("station/" + name).orElseThrow().text();
    routes.get(path, request -> request.contentType(type + "; charset=utf-8").result(text));
  }

  private static JsonNode body(Context request) throws IOException {
    try {
      return JSON.readTree(request.bodyAsBytes());
    } catch (JacksonException e) {
      throw new BadInput("The request is not JSON.");
    }
  }

  private static String text(JsonNode body, String key) {
    return body.path(key).asText("");
  }

  private static Optional<String> given(JsonNode body, String key) {
    return body.has(key) ? Optional.of(text(body, key)) : Optional.empty();
  }

  private static SlotPrompts.Answer answer(String word) {
    return Arrays.stream(SlotPrompts.Answer.values())
        .filter(each -> Spelling.of(each).equals(word))
        .findFirst()
        .orElseThrow(() -> new BadInput("An answer is yes, no or unsure."));
  }

  @Override
  public void close() {
    server.stop();
  }
}
