package orrery.suites.line.history;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.StringReader;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.fixtures.input.PackedFiles;
import orrery.reports.html.RunPage;
import orrery.reports.picture.Plot;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;

/** The engineer's pages. Each can be read with no script, and escapes all users' text. */
public final class HistoryPages {
  private static final Map<String, Template> TEMPLATES = new ConcurrentHashMap<>();

  private final History history;
  private final boolean served;

  /** An attempt or a disposition, as a template can tell them apart. */
  private record Event(List<Attempt> attempt, List<Disposition> disposition) {}

  private HistoryPages(History history, boolean served) {
    this.history = history;
    this.served = served;
  }

  /** Pages with the links and forms that a station answers. */
  public static HistoryPages served(History history) {
    return new HistoryPages(history, true);
  }

  /** Pages to be saved as files. */
  public static HistoryPages saved(History history) {
    return new HistoryPages(history, false);
  }

  /** Yield, failures and slots. Saved, it holds the measurements too. */
  public String overview(AttemptFilter filter) {
    YieldSummary summary = YieldSummary.of(history, filter);
    long most = summary.failures().stream().mapToLong(YieldSummary.Failure::count).max().orElse(1);
    Map<String, Object> page = filtered("Yield", filter);
    page.put("summary", summary);
    page.put("most", most);
    page.put("trend", HistoryCharts.yieldOverTime(summary.days()));
    page.put("series", served ? List.of() : series(filter));
    return render("overview", page);
  }

  /** Each measurement's histogram, control chart and capability. */
  public String measurements(AttemptFilter filter) {
    Map<String, Object> page = filtered("Measurements", filter);
    page.put("series", series(filter));
    return render("measurements", page);
  }

  /** Every attempt on a unit and every disposition, newest first. */
  public String unit(String id, boolean mayDispose) {
    UnitHistory unit = history.unit(id);
    Map<String, Event> events = new TreeMap<>(Comparator.reverseOrder());
    unit.attempts().forEach(each -> events.put(each.id(), new Event(List.of(each), List.of())));
    unit.dispositions().forEach(each -> events.put(each.id(), new Event(List.of(), List.of(each))));
    Map<String, Object> page = page("Unit " + unit.id());
    page.put("unit", unit.id());
    page.put("uncertified", unit.whyUncertified().orElse(""));
    page.put("mayDispose", mayDispose && !events.isEmpty());
    page.put("query", "unit=" + URLEncoder.encode(unit.id(), StandardCharsets.UTF_8));
    page.put("events", List.copyOf(events.values()));
    return render("unit", page);
  }

  /** A page to print. Throws {@link BadInput} unless the unit's latest attempt certifies it. */
  public String certificate(String id) {
    UnitHistory unit = history.unit(id);
    Optional<String> why = unit.whyUncertified();
    if (why.isPresent()) {
      throw new BadInput(unit.id() + " has no certificate: " + why.get() + ".");
    }
    return certificate(unit.latest().orElseThrow(), unit.attempts().size());
  }

  /** An attempt's report, which says what was not tested even if its record does not. */
  public String report(Attempt attempt) {
    return RunPage.render(TestScope.noted(history.record(attempt)));
  }

  private String certificate(Attempt attempt, int number) {
    RunRecord record = history.record(attempt);
    Map<Boolean, List<CaseResult>> passed =
        record.cases().stream()
            .collect(Collectors.partitioningBy(each -> each.verdict() == Verdict.PASS));
    Map<String, Object> page = page("Certificate for " + attempt.unit());
    page.put("attempt", attempt);
    page.put("number", number);
    page.put("tool", record.tool());
    page.put("units", record.units());
    page.put("passed", brief(passed.getOrDefault(true, List.of())));
    page.put("unjudged", brief(passed.getOrDefault(false, List.of())));
    return render("certificate", page);
  }

  /** The cases' ids, or a count for each suite if there are more than fit on a page. */
  private static String brief(List<CaseResult> cases) {
    if (cases.size() <= 30) {
      return cases.stream().map(CaseResult::id).collect(Collectors.joining(", "));
    }
    Map<String, Integer> bySuite = new TreeMap<>();
    cases.forEach(each -> bySuite.merge(each.suite(), 1, Integer::sum));
    StringJoiner text = new StringJoiner(", ");
    bySuite.forEach((suite, count) -> text.add(suite + " (" + count + " cases)"));
    return text.toString();
  }

  /** A page that only says something, such as that the database is away. */
  public String notice(String title, String message) {
    Map<String, Object> page = page(title);
    page.put("message", message);
    return render("notice", page);
  }

  private List<Map<String, Object>> series(AttemptFilter filter) {
    return MeasurementSeries.of(history, filter).stream().map(HistoryPages::charted).toList();
  }

  private static Map<String, Object> charted(MeasurementSeries series) {
    ProcessCapability all = series.all().capability();
    List<Map<String, Object>> rows = new ArrayList<>();
    series.groups().forEach((group, values) -> rows.add(row(group, values.capability())));
    if (rows.size() > 1) {
      rows.add(row(new MeasurementSeries.Group("(all)", "(all)"), all));
    }
    return Map.of(
        "name", series.name(),
        "latest", Math.min(all.count(), HistoryCharts.LATEST),
        "all", all,
        "histogram", HistoryCharts.histogram(series, all),
        "control", HistoryCharts.control(series, all),
        "rows", rows);
  }

  private static Map<String, Object> row(MeasurementSeries.Group group, ProcessCapability of) {
    return Map.of(
        "group",
        group,
        "of",
        of,
        "cpk",
        NumberText.index(of.cpk()),
        "ppk",
        NumberText.index(of.ppk()));
  }

  private Map<String, Object> filtered(String title, AttemptFilter filter) {
    StringJoiner query = new StringJoiner("&");
    StringJoiner words = new StringJoiner(", ");
    filter
        .given()
        .forEach(
            (key, value) -> {
              query.add(key + "=" + URLEncoder.encode(value, StandardCharsets.UTF_8));
              words.add(key + " " + value);
            });
    Map<String, Object> page = page(title);
    page.put(
        "filter",
        AttemptFilter.KEYS.stream()
            .collect(Collectors.toMap(key -> key, key -> filter.given().getOrDefault(key, ""))));
    page.put("filterWords", words.toString());
    page.put("filterQuery", query.toString());
    return page;
  }

  private Map<String, Object> page(String title) {
    return new HashMap<>(
        Map.of(
            "title",
            title,
            "served",
            served,
            "backlog",
            history.backlog(),
            "filterQuery",
            "",
            "plotStyle",
            Plot.STYLE));
  }

  private static String render(String name, Map<String, Object> page) {
    return TEMPLATES.computeIfAbsent(name, HistoryPages::compile).execute(page);
  }

  private static Template compile(String name) {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .zeroIsFalse(true)
        .nullValue("–")
        .withFormatter(value -> value instanceof Double d ? NumberText.brief(d) : value.toString())
        .withLoader(part -> new StringReader(source(part)))
        .compile(source(name + ".html"));
  }

  private static String source(String file) {
    return PackedFiles.read("history/" + file).orElseThrow().text();
  }
}
