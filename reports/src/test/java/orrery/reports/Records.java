package orrery.reports;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.glass.Cursor;
import orrery.fixtures.glass.Dot;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.fixtures.glass.Match;
import orrery.fixtures.glass.Screen;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.Measurement.Range;
import orrery.reports.record.Reading;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.reports.record.Verdict;

/** Small run records for tests. */
public final class Records {
  public static final Glass GLASS = new Glass(false, 100, 32, 20, 4, Glass.Look.YELLOW_GREEN);
  public static final String AGAIN =
      "orrery run --port /dev/ttyUSB0 --model lcd2041 --case replies/module-type";

  public static Unit unit(String version) {
    return new Unit(
        "lcd2041",
        "LCD2041 Technical Manual 2.1",
        GLASS,
        new Unit.RigFacts(
            "serial", "/dev/ttyUSB0", "FT232R", true, 19200, List.of(Sense.REPLY), List.of()),
        "05",
        version,
        "",
        "",
        2,
        Map.of("times.reply", "500 µs"),
        List.of(
            new Clause(
                "text.scroll", "5.1", "When it scrolls.", true, Map.of("at-once", "At once.")),
            new Clause("replies.type", "10.3", "It answers with its type.", false, Map.of())),
        List.of(),
        "");
  }

  public static Check reply(String expected, String observed) {
    return Check.judged(Sense.REPLY, expected.equals(observed), "", expected, observed)
        .at("replies.hil:8", "expect reply 0x" + expected);
  }

  /** A blank screen with this text in its first row and a bar of dots at its top left. */
  public static Screen screen(String text, int bar) {
    return new Screen(
            Dots.paint(100, 32, (x, y) -> Dot.of(y == 0 && x < bar)),
            Collections.nCopies(4, " ".repeat(20)),
            Cursor.NONE,
            null)
        .withRow(1, text);
  }

  public static Check shown(Screen expected, Screen seen) {
    return Check.judged(
            Sense.SCREEN, expected.match(seen) == Match.HOLDS, "expect screen", "it", "something")
        .showing(new Check.Pictures(expected, seen, ""));
  }

  public static Measurement sampled(String name, List<Double> samples) {
    double median = samples.stream().sorted().toList().get(samples.size() / 2);
    return new Measurement(
        name, "", median, "us", null, null, null, "", samples.size(), "", samples, null);
  }

  public static Measurement found(String name, String unit, double low, double high) {
    return new Measurement(
        name,
        "",
        (low + high) / 2,
        unit,
        null,
        new Range(low, high),
        null,
        "",
        9,
        "",
        List.of(),
        null);
  }

  public static Measurement bounded(String name, Double low, Double high) {
    return new Measurement(
        name,
        "",
        null,
        "us",
        new Range(low, high),
        null,
        new Range(null, 625.0),
        "",
        9,
        "",
        List.of(),
        null);
  }

  /** A case of these checks, readings and measurements, with the verdict that they come to. */
  public static CaseResult result(String id, Object... parts) {
    List<Check> checks = only(Check.class, parts);
    Verdict verdict =
        Stream.of(Verdict.FAIL, Verdict.UNOBSERVED, Verdict.RECORDED, Verdict.PASS)
            .filter(each -> checks.stream().anyMatch(check -> check.verdict() == each))
            .findFirst()
            .orElse(Verdict.RECORDED);
    return new CaseResult(
        id,
        "lcd2041",
        only(Verdict.class, parts).stream().findFirst().orElse(verdict),
        String.join("", only(String.class, parts)),
        "volatile",
        List.of("replies.type"),
        "",
        AGAIN,
        4000,
        checks,
        only(Reading.class, parts),
        only(Measurement.class, parts),
        List.of(
            new Traffic(0, Traffic.Kind.SENT, "FE 37", "read-type", List.of(), 19200),
            new Traffic(3400, Traffic.Kind.RECEIVED, "05", "", List.of(0L), 19200)),
        "");
  }

  public static Cause cause(String summary, String... cases) {
    return new Cause(
        summary, List.of("read-type"), List.of(cases), "lcd2041", "", Cause.Basis.OBSERVED, "");
  }

  public static RunRecord run(CaseResult... cases) {
    return run(unit("57"), List.of(cases), List.of());
  }

  public static RunRecord run(Unit unit, List<CaseResult> cases, List<CaseResult> reference) {
    return new RunRecord(
        1,
        "0.1.0",
        "2026-01-02T03:04:05Z",
        1200,
        7,
        new RunRecord.Host("bench", "Linux", "17", 2),
        true,
        "",
        List.of(),
        List.of(unit),
        cases,
        reference,
        List.of());
  }

  /** A run with something of every kind in it. */
  public static RunRecord varied() {
    return run(
        unit("57"),
        List.of(
            result("replies/module-type", reply("05", "F8").after(3400).withHint("speeds differ")),
            result("text/hello", shown(screen("Hello", 3), screen("Hello", 3))),
            result("text/unseen", Check.unobserved(Sense.SCREEN, "expect blank", "", "no camera")),
            result("text/scroll", new Reading("text.scroll", "at-once")),
            result("files/purge", Verdict.SKIPPED, "permanent"),
            result("overrun/capacity", found("buffer.capacity", "bytes", 95, 97)),
            result("i2c-timing/gap", bounded("i2c.min-byte-gap", null, 90.5))),
        List.of(result("replies/module-type", reply("05", "05").after(1600))));
  }

  private static <T> List<T> only(Class<T> type, Object... parts) {
    return Arrays.stream(parts).filter(type::isInstance).map(type::cast).toList();
  }
}
