package orrery.reports.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import orrery.fixtures.clause.Clause;
import orrery.fixtures.input.Spelling;
import orrery.reports.diff.ChangeGroup;
import orrery.reports.diff.Comparison;
import orrery.reports.diff.DiffFinding;
import orrery.reports.diff.FindingGroups;
import orrery.reports.diff.Revisions;
import orrery.reports.diff.RunGroup;
import orrery.reports.record.Measurement;

/** A comparison as JSON, for other programs. */
final class DiffJson {
  static final String MARK = "\"orrery diff\"";

  private DiffJson() {}

  static void write(Revisions revisions, OutputStream out) throws IOException {
    ObjectNode root =
        JsonMapping.JSON
            .createObjectNode()
            .put("format", 1)
            .put("generator", "orrery diff")
            .put("status", revisions.status());
    ArrayNode sides = root.putArray("sides");
    for (RunGroup side : revisions.sides()) {
      ArrayNode units =
          sides
              .addObject()
              .put("name", side.name())
              .put("runs", side.runs().size())
              .putArray("units");
      side.units()
          .forEach(
              unit ->
                  units
                      .addObject()
                      .put("model", unit.model())
                      .put("type", unit.type())
                      .put("version", unit.version()));
    }
    ArrayNode comparisons = root.putArray("comparisons");
    for (Comparison comparison : revisions.comparisons()) {
      ObjectNode node =
          comparisons
              .addObject()
              .put("before", comparison.before().name())
              .put("after", comparison.after().name())
              .put("status", comparison.status())
              .put("compared", comparison.compared());
      comparison.warnings().forEach(node.putArray("warnings")::add);
      ArrayNode causes = node.putArray("causes");
      FindingGroups.differences(comparison).values().stream()
          .flatMap(differences -> ChangeGroup.of(comparison, differences).stream())
          .filter(group -> !group.cause().isEmpty())
          .forEach(group -> cause(group, causes.addObject()));
      ArrayNode findings = node.putArray("findings");
      comparison.findings().forEach(finding -> finding(finding, findings.addObject()));
    }
    out.write(JsonMapping.JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(root));
    out.write('\n');
  }

  private static void cause(ChangeGroup group, ObjectNode node) {
    node.put("summary", group.cause());
    group.findings().stream().map(DiffFinding::subject).forEach(node.putArray("cases")::add);
  }

  private static void finding(DiffFinding finding, ObjectNode node) {
    node.put("kind", Spelling.of(finding.kind()))
        .put("model", finding.model())
        .put("subject", finding.subject())
        .put("case", finding.evidence().caseId())
        .put("before", finding.before())
        .put("after", finding.after())
        .put("note", finding.note())
        .put("deviation", finding.deviation());
    finding.evidence().clauses().stream().map(Clause::id).forEach(node.putArray("clauses")::add);
    ArrayNode steps = node.putArray("steps");
    finding
        .steps()
        .forEach(
            step ->
                steps
                    .addObject()
                    .put("step", step.step())
                    .put("before", step.before())
                    .put("after", step.after()));
    if (finding.evidence() instanceof DiffFinding.Figures figures) {
      node.put(
          "unit", (figures.after().isEmpty() ? figures.before() : figures.after()).get(0).unit());
      figures.before().stream().map(Measurement::value).forEach(node.putArray("beforeValues")::add);
      figures.after().stream().map(Measurement::value).forEach(node.putArray("afterValues")::add);
    }
  }
}
