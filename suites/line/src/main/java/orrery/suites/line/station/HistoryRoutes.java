package orrery.suites.line.station;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.suites.line.history.AttemptFilter;
import orrery.suites.line.history.History;
import orrery.suites.line.history.HistoryCsv;
import orrery.suites.line.history.HistoryPages;
import orrery.suites.line.rules.ScannedLabel;

/** The engineer's pages at a station. */
final class HistoryRoutes {
  private final History history;
  private final StationAccess access;
  private final HistoryPages pages;

  HistoryRoutes(History history, StationAccess access) {
    this.history = history;
    this.access = access;
    pages = HistoryPages.served(history);
  }

  void addTo(RoutesConfig routes) {
    routes.get("/history", request -> html(request, pages.overview(filter(request))));
    routes.get(
        "/history/measurements", request -> html(request, pages.measurements(filter(request))));
    routes.get(
        "/history/unit",
        request -> html(request, pages.unit(unit(request), access.mayOperate(request))));
    routes.get("/history/certificate", this::certificate);
    routes.get("/history/report", this::report);
    routes.get("/history/attempts.csv", this::csv);
  }

  /** Answers with a page that only says something. */
  void notice(Context request, int status, String title, String message) {
    request.status(status).removeHeader("Content-Disposition");
    html(request, pages.notice(title, message));
  }

  private void certificate(Context request) {
    try {
      html(request, pages.certificate(unit(request)));
    } catch (BadInput e) {
      notice(request, 404, "Not found", String.valueOf(e.getMessage()));
    }
  }

  private void report(Context request) {
    // The report's script is inline. Sandboxed, it cannot act as the station's page.
    request.header(
        "Content-Security-Policy",
        StationServer.POLICY + "script-src 'unsafe-inline'; sandbox allow-scripts");
    history
        .attempt(query(request, "attempt"))
        .ifPresentOrElse(
            attempt -> html(request, pages.report(attempt)),
            () -> notice(request, 404, "Not found", "No such attempt is stored."));
  }

  private void csv(Context request) {
    AttemptFilter filter = filter(request);
    request.contentType("text/csv; charset=utf-8");
    request.header("Content-Disposition", "attachment; filename=attempts.csv");
    PrintWriter out = new PrintWriter(request.outputStream(), false, StandardCharsets.UTF_8);
    // Without a byte-order mark, Excel reads UTF-8 as the local code page.
    out.print('\uFEFF');
    HistoryCsv.write(history, filter, out);
  }

  private static void html(Context request, String page) {
    request.contentType("text/html; charset=utf-8").result(page);
  }

  private static AttemptFilter filter(Context request) {
    return new AttemptFilter(
        AttemptFilter.KEYS.stream()
            .collect(Collectors.toMap(key -> key, key -> query(request, key))));
  }

  private String unit(Context request) {
    return ScannedLabel.idToLookUp(query(request, "unit"), history::knows);
  }

  private static String query(Context request, String name) {
    return Objects.requireNonNullElse(request.queryParam(name), "").strip();
  }
}
