package orrery.reports.allure;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import orrery.reports.record.Cause;
import orrery.reports.record.RunRecord;
import orrery.reports.summary.ReportWording;
import orrery.reports.summary.VerdictCounts;

/** The two files that tell Allure about a run as a whole: its environment and its categories. */
public final class AllureEnvironment {
  /** Their names. */
  public static final List<String> FILES = List.of("environment.properties", "categories.json");

  /** Found at the start of each. */
  public static final String MARK = "Written by Orrery";

  private AllureEnvironment() {}

  static void write(RunRecord run, Path folder) throws IOException {
    Properties facts = new Properties();
    facts.putAll(environment(run));
    try (OutputStream out = Files.newOutputStream(folder.resolve(FILES.get(0)))) {
      facts.store(out, MARK);
    }
    try (JsonGenerator json =
        new JsonFactory().createGenerator(Files.newOutputStream(folder.resolve(FILES.get(1))))) {
      json.writeStartArray();
      for (Cause cause : run.causes()) {
        category(
            json, label(run, cause) + ": " + AllureEscaping.of(cause.summary()), label(run, cause));
      }
      category(json, "Failed checks", "fail");
      category(json, "Rig faults", "error");
      category(json, "Known deviations", "known deviation");
      category(json, "Unobserved on this rig", "unobserved");
      category(json, "Recorded, not judged", "recorded");
      category(json, "Not sent", "skipped");
      json.writeEndArray();
    }
  }

  /** Such as {@code Cause 2}, by which Allure, sorting by name, lists the causes first. */
  static String label(RunRecord run, Cause cause) {
    return "Cause " + (run.causes().indexOf(cause) + 1);
  }

  static Map<String, String> environment(RunRecord run) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "verdict", VerdictCounts.verdict(run) + ", " + VerdictCounts.of(run.cases()).observation());
    run.units().forEach(unit -> facts.put(unit.model(), ReportWording.heading(unit)));
    facts.put("host", run.host().name() + ", " + run.host().system());
    facts.put("orrery", run.tool());
    facts.replaceAll((name, value) -> AllureEscaping.of(value));
    return facts;
  }

  private static void category(JsonGenerator json, String name, String outcome) throws IOException {
    json.writeStartObject();
    json.writeStringField("description", MARK + " for cases whose outcome is: " + outcome + ".");
    json.writeStringField("name", name);
    json.writeStringField("messageRegex", "(?s)" + outcome + ":.*");
    json.writeEndObject();
  }
}
