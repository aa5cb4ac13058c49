package orrery.suites.line.delivery;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import orrery.suites.line.history.Attempt;
import orrery.suites.line.history.AttemptDetails;

/** A verdict as other systems get it. */
final class VerdictFields {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The fields that are text, by name. */
  static final Map<String, Function<Attempt, String>> TEXT = text();

  private VerdictFields() {}

  private static Map<String, Function<Attempt, String>> text() {
    Map<String, Function<Attempt, String>> fields = new LinkedHashMap<>();
    fields.put("attempt", Attempt::id);
    fields.put("started", Attempt::started);
    fields.put("unit", Attempt::unit);
    fields.put("verdict", each -> each.verdict().name());
    fields.put("reason", Attempt::reason);
    fields.put("cause", each -> each.details().cause());
    fields.put("lot", each -> each.origin().lot());
    fields.put("operator", each -> each.origin().operator());
    fields.put("station", each -> each.origin().station());
    fields.put("slot", each -> each.origin().slot());
    fields.put("model", Attempt::model);
    fields.put("firmware", Attempt::firmware);
    fields.put("rig", Attempt::rig);
    fields.put("plan", Attempt::plan);
    fields.put("plan_hash", Attempt::planHash);
    fields.put("reference", each -> AttemptDetails.word(each.details().reference()));
    fields.put("stop", each -> AttemptDetails.word(each.details().stop()));
    fields.put("not_tested", each -> each.details().notTested());
    fields.put("provisioned", each -> each.details().provisioned());
    return Collections.unmodifiableMap(fields);
  }

  static String json(Attempt attempt) {
    ObjectNode json = JSON.createObjectNode().put("format", FORMAT);
    TEXT.forEach((name, field) -> json.put(name, field.apply(attempt)));
    json.put("marginal", attempt.marginal()).put("duration_ms", attempt.durationMs());
    json.set("failures", JSON.valueToTree(attempt.failures()));
    json.set("measurements", JSON.valueToTree(attempt.figures()));
    return json.toString();
  }
}
