package orrery.reports.junit;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import orrery.reports.console.FailureText;
import orrery.reports.record.CaseResult;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Verdict;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.UnitRun;
import orrery.reports.summary.VerdictCounts;

/**
 * Writes {@code junit.xml}. JUnit has no word for what was unobserved, only recorded or a known
 * deviation; each is skipped there, with its reason, so that no build server shows it as a pass.
 */
public final class JunitXml {
  /** Found at the start of every such file. */
  public static final String MARK = "<testsuites name=\"orrery\"";

  private final XMLStreamWriter xml;

  private JunitXml(XMLStreamWriter xml) {
    this.xml = xml;
  }

  public static void write(RunRecord run, OutputStream out) throws IOException {
    try {
      Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
      new JunitXml(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text)).run(run);
      text.flush();
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void run(RunRecord run) throws XMLStreamException {
    List<CaseResult> whole = VerdictCounts.wholeRun(run).stream().toList();
    xml.writeStartDocument("UTF-8", "1.0");
    group(
        "testsuites",
        "orrery",
        Stream.concat(run.cases().stream(), whole.stream()).toList(),
        run.durationMs() * 1000);
    for (UnitRun each : UnitRun.of(run)) {
      for (Map.Entry<String, List<CaseResult>> suite : each.suites().entrySet()) {
        suite(
            each.unit().model() + "." + suite.getKey(),
            suite.getValue(),
            result -> UnitRun.realMicros(each.unit(), result),
            result ->
                FailureText.of(each.unit(), result, each.reference().get(result.id()))
                    + each.causeOf(result)
                        .map(cause -> "  cause:    " + cause.summary() + "\n")
                        .orElse(""));
      }
    }
    if (!whole.isEmpty()) {
      suite("orrery.run", whole, CaseResult::durationUs, CaseResult::reason);
    }
    xml.writeEndDocument();
    xml.flush();
  }

  private void suite(
      String name,
      List<CaseResult> cases,
      ToLongFunction<CaseResult> micros,
      Function<CaseResult, String> failure)
      throws XMLStreamException {
    group("testsuite", name, cases, cases.stream().mapToLong(micros).sum());
    for (CaseResult result : cases) {
      start("testcase", "name", result.id());
      xml.writeAttribute("classname", ReportWording.printable(name));
      xml.writeAttribute("time", seconds(micros.applyAsLong(result)));
      if (result.verdict() != Verdict.PASS) {
        String outcome = outcome(result);
        start(outcome, "message", ReportWording.outcome(result));
        if (!outcome.equals("skipped") || result.excused()) {
          xml.writeCharacters(ReportWording.printable(failure.apply(result)));
        }
        xml.writeEndElement();
      }
      output(result);
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private void output(CaseResult result) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    result.readings().forEach(each -> text.append(each.clause() + ": " + each.taken() + "\n"));
    result
        .measurements()
        .forEach(
            each ->
                text.append(ReportWording.title(each) + ": " + ReportWording.figure(each) + "\n"));
    if (!text.isEmpty()) {
      xml.writeStartElement("system-out");
      xml.writeCharacters(ReportWording.printable(text.toString()));
      xml.writeEndElement();
    }
  }

  private void group(String element, String name, List<CaseResult> cases, long micros)
      throws XMLStreamException {
    Map<String, Long> counts =
        cases.stream().collect(Collectors.groupingBy(JunitXml::outcome, Collectors.counting()));
    start(element, "name", name);
    xml.writeAttribute("tests", String.valueOf(cases.size()));
    xml.writeAttribute("failures", String.valueOf(counts.getOrDefault("failure", 0L)));
    xml.writeAttribute("errors", String.valueOf(counts.getOrDefault("error", 0L)));
    xml.writeAttribute("skipped", String.valueOf(counts.getOrDefault("skipped", 0L)));
    xml.writeAttribute("time", seconds(micros));
  }

  private void start(String element, String attribute, String value) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
    xml.writeAttribute(attribute, ReportWording.printable(value));
  }

  private static String outcome(CaseResult result) {
    return switch (result.verdict()) {
      case PASS -> "passed";
      case FAIL -> result.excused() ? "skipped" : "failure";
      case ERROR -> "error";
      case UNOBSERVED, RECORDED, SKIPPED -> "skipped";
    };
  }

  private static String seconds(long micros) {
    return BigDecimal.valueOf(micros / 1000, 3).toPlainString();
  }
}
