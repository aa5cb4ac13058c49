package orrery.suites.line.station;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.fixtures.input.Spelling;
import orrery.reports.html.RunPage;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryCsv;
import orrery.suites.line.history.HistoryPages;
import orrery.suites.line.history.HistoryUnavailable;

/** Serves a station's pages, and the three calls that the operator's page makes. */
public final class StationServer implements AutoCloseable {
  private static final Duration HOLD = Duration.ofSeconds(10);
  private static final String POLICY =
      "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none';"
          + " form-action 'self'; frame-ancestors 'none'; ";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Station station;
  private final StationAccess door;
  private final HistoryPages pages;
  private final Javalin server;

  /** Starts listening, or throws {@link BadInput} if the place is taken. */
  public StationServer(Station station, StationAccess door) {
    this.station = station;
    this.door = door;
    pages = HistoryPages.served(station.history());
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
              engineerRoutes(config.routes);
            });
    try {
      server.start(door.host(), door.port());
    } catch (JavalinException e) {
      throw new BadInput(
          "Cannot listen on %s:%s. If another station is there, choose a port with --listen."
              .formatted(door.host(), door.port()));
    }
  }

  /** The address of the operator's page. */
  public String url() {
    return "http://" + door.host() + ":" + server.port() + "/";
  }

  private void admit(Context request) {
    request.header("Content-Security-Policy", POLICY + "script-src 'self'; connect-src 'self'");
    request.header("X-Content-Type-Options", "nosniff");
    request.header("Referrer-Policy", "same-origin");
    request.header("Cache-Control", "no-store");
    door.admit(request);
  }

  private void operatorRoutes(RoutesConfig routes) {
    file(routes, "/", "station.html", "text/html");
    file(routes, "/station.css", "station.css", "text/css");
    file(routes, "/station.js", "station.js", "text/javascript");
    // Held open until something changes, which makes the page live with no state kept for it.
    routes.get(
        "/api/state",
        request -> {
          String seen = query(request, "seen");
          Station.View view =
              station.view(seen.matches("\\d{1,18}") ? Long.parseLong(seen) : 0, HOLD);
          request.contentType("application/json").result(JSON.writeValueAsBytes(view));
        });
    routes.post(
        "/api/scan",
        request -> {
          JsonNode body = body(request);
          station.scan(
              text(body, "slot"), text(body, "unit"), text(body, "operator"), text(body, "lot"));
          request.status(202);
        });
    routes.post(
        "/api/answer",
        request -> {
          JsonNode body = body(request);
          station.answer(text(body, "slot"), text(body, "prompt"), answer(text(body, "answer")));
          request.status(204);
        });
  }

  private void engineerRoutes(RoutesConfig routes) {
    routes.get("/history", request -> html(request, pages.overview(filter(request))));
    routes.get(
        "/history/measurements", request -> html(request, pages.measurements(filter(request))));
    routes.get("/history/unit", request -> html(request, pages.unit(query(request, "unit"))));
    routes.get(
        "/history/certificate",
        request ->
            found(
                request,
                pages.certificate(query(request, "unit")),
                "Only a unit whose latest verdict is ACCEPT has a certificate."));
    routes.get("/history/report", this::report);
    routes.get("/history/attempts.csv", this::csv);
  }

  private void report(Context request) {
    History history = station.history();
    // The report's script is inline. Sandboxed, it cannot act as the station's page.
    request.header(
        "Content-Security-Policy", POLICY + "script-src 'unsafe-inline'; sandbox allow-scripts");
    found(
        request,
        history.attempt(query(request, "attempt")).map(history::record).map(RunPage::render),
        "No such attempt is stored.");
  }

  private void csv(Context request) {
    AttemptFilter filter = filter(request);
    request.contentType("text/csv; charset=utf-8");
    request.header("Content-Disposition", "attachment; filename=attempts.csv");
    PrintWriter out = new PrintWriter(request.outputStream(), false, StandardCharsets.UTF_8);
    // Without a byte-order mark, Excel reads UTF-8 as the local code page.
    out.print('\uFEFF');
    HistoryCsv.write(station.history(), filter, out);
  }

  private void found(Context request, Optional<String> page, String otherwise) {
    request.status(page.isPresent() ? 200 : 404);
    html(request, page.orElseGet(() -> pages.notice("Not found", otherwise)));
  }

  private void refuse(Context request, int status, Exception problem) {
    String why = String.valueOf(problem.getMessage());
    request.status(status);
    if (request.path().startsWith("/api/")) {
      request.contentType("text/plain; charset=utf-8").result(why);
    } else {
      request.removeHeader("Content-Disposition");
      html(request, pages.notice("This cannot be shown", why));
    }
  }

  private static void file(RoutesConfig routes, String path, String name, String type) {
    String text = PackedFiles.read("station/" + name).orElseThrow().text();
    routes.get(path, request -> request.contentType(type + "; charset=utf-8").result(text));
  }

  private static void html(Context request, String page) {
    request.contentType("text/html; charset=utf-8").result(page);
  }

  private static AttemptFilter filter(Context request) {
    return new AttemptFilter(
        query(request, "unit"),
        query(request, "lot"),
        query(request, "firmware"),
        query(request, "model"),
        query(request, "since"));
  }

  private static String query(Context request, String name) {
    return Objects.requireNonNullElse(request.queryParam(name), "").strip();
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
