package orrery.suites.line.history;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The attempts as RFC 4180 CSV, a row each, in which no cell is a formula to a spreadsheet. */
public final class HistoryCsv {
  private static final List<String> COLUMNS =
      List.of(
          ("started unit verdict marginal reason failures lot model firmware station slot operator"
                  + " rig plan plan_hash duration_ms attempt")
              .split(" ", -1));
  // Spreadsheets skip leading blanks, and some locales take the full-width signs too.
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\h]*[=+\\-@＝＋－＠]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private HistoryCsv() {}

  /** Writes the header and the rows, oldest first, without holding them all. */
  public static void write(History history, AttemptFilter filter, PrintWriter out) {
    history.read(
        sql -> {
          List<MeasurementSeries.Name> names = MeasurementSeries.names(sql);
          Stream<String> header =
              Stream.concat(COLUMNS.stream(), names.stream().map(MeasurementSeries.Name::toString));
          out.print(header.map(HistoryCsv::cell).collect(Collectors.joining(",", "", "\r\n")));
          AttemptRows.each(
              sql, filter.where(), filter.parameters(), each -> out.print(row(each, names)));
          return out;
        });
    out.flush();
  }

  private static String row(Attempt attempt, List<MeasurementSeries.Name> names) {
    Stream<String> text =
        Stream.of(
            attempt.started(),
            attempt.unit(),
            attempt.verdict().name(),
            attempt.marginal() ? "yes" : "no",
            attempt.reason(),
            String.join(" ", attempt.failures()),
            attempt.origin().lot(),
            attempt.model(),
            attempt.firmware(),
            attempt.origin().station(),
            attempt.origin().slot(),
            attempt.origin().operator(),
            attempt.rig(),
            attempt.plan(),
            attempt.planHash(),
            Long.toString(attempt.durationMs()),
            attempt.id());
    return Stream.concat(text.map(HistoryCsv::cell), names.stream().map(n -> value(attempt, n)))
        .collect(Collectors.joining(",", "", "\r\n"));
  }

  private static String value(Attempt attempt, MeasurementSeries.Name name) {
    return attempt.figures().stream()
        .filter(figure -> name.equals(new MeasurementSeries.Name(figure.name(), figure.unit())))
        .map(figure -> BigDecimal.valueOf(figure.value()).stripTrailingZeros().toPlainString())
        .findFirst()
        .orElse("");
  }

  private static String cell(String text) {
    String inert = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
