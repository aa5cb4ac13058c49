package orrery.suites.line.history;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The attempts as RFC 4180 CSV, a row each, in which a spreadsheet runs and changes no text. */
public final class HistoryCsv {
  private static final List<String> COLUMNS =
      List.of(
          ("started unit verdict marginal reason failures lot model firmware station slot operator"
                  + " rig plan plan_hash duration_ms attempt reference stop cause not_tested"
                  + " provisioned")
              .split(" ", -1));
  // Spreadsheets skip leading blanks, and some locales take the full-width signs too.
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\h]*[=+\\-@＝＋－＠]");
  // What a spreadsheet would store as a number, a date or a truth value, and so write differently.
  private static final Pattern NOT_KEPT_AS_TEXT =
      Pattern.compile(
          "(?i)(?!(0|[1-9]\\d{0,10})$)"
              + "([$€£(]?[\\d.,][\\d.,:/ -]*(e[+-]?\\d+|[%)$€£]|[ap]m?)?|true|false"
              + "|(?=.*\\d)(\\d+[ ./-]*)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
              + "[\\d ,./-]*"
              + "|'.*)");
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
            label(attempt.unit()),
            attempt.verdict().name(),
            attempt.marginal() ? "yes" : "no",
            attempt.reason(),
            String.join(" ", attempt.failures()),
            label(attempt.origin().lot()),
            attempt.model(),
            attempt.firmware(),
            label(attempt.origin().station()),
            label(attempt.origin().slot()),
            label(attempt.origin().operator()),
            attempt.rig(),
            attempt.plan(),
            attempt.planHash(),
            Long.toString(attempt.durationMs()),
            attempt.id(),
            AttemptDetails.word(attempt.details().reference()),
            AttemptDetails.word(attempt.details().stop()),
            attempt.details().cause(),
            attempt.details().notTested(),
            attempt.details().provisioned());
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

  private static String label(String text) {
    return NOT_KEPT_AS_TEXT.matcher(text).matches() ? "'" + text : text;
  }

  private static String cell(String text) {
    String inert = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
