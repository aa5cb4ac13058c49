package orrery.reports.store;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import orrery.fixtures.glass.Dots;
import orrery.fixtures.glass.Glass;
import orrery.reports.record.CaseResult;
import orrery.reports.record.Cause;
import orrery.reports.record.Check;
import orrery.reports.record.Measurement;
import orrery.reports.record.RunRecord;
import orrery.reports.record.Sense;
import orrery.reports.record.Traffic;
import orrery.reports.record.Unit;
import orrery.reports.record.UnitFinding;
import orrery.reports.record.Verdict;

/** How the record's types map to JSON. What is empty is left out, except the keys promised. */
final class JsonMapping {
  static final ObjectMapper JSON = build();

  private JsonMapping() {}

  private static ObjectMapper build() {
    ObjectMapper json =
        JsonMapper.builder()
            .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
            .defaultPropertyInclusion(
                JsonInclude.Value.construct(Include.NON_EMPTY, Include.ALWAYS))
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .addMixIn(RunRecord.class, RunKeys.class)
            .addMixIn(Cause.class, CauseKeys.class)
            .addMixIn(CaseResult.class, CaseKeys.class)
            .addMixIn(Check.class, CheckKeys.class)
            .addMixIn(Measurement.class, MeasurementKeys.class)
            .addModule(
                new SimpleModule()
                    .addSerializer(Double.class, new WholeIfPossible())
                    .addSerializer(Dots.class, new DotsWriter())
                    .addDeserializer(Dots.class, new DotsReader()))
            .build();
    for (Class<?> type : List.of(String.class, List.class, Map.class)) {
      json.configOverride(type)
          .setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY, Nulls.FAIL));
    }
    for (Class<?> type :
        List.of(
            Verdict.class,
            Sense.class,
            UnitFinding.Kind.class,
            Cause.Basis.class,
            Traffic.Kind.class,
            Glass.class,
            Glass.Look.class,
            Dots.class,
            Unit.RigFacts.class,
            RunRecord.Host.class)) {
      json.configOverride(type).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.FAIL));
    }
    return json;
  }

  interface RunKeys {
    @JsonInclude
    List<CaseResult> cases();

    @JsonInclude
    String tool();

    @JsonInclude
    List<Cause> causes();
  }

  interface CauseKeys {
    @JsonInclude
    List<String> commands();

    @JsonInclude
    List<String> cases();
  }

  interface CaseKeys {
    @JsonInclude
    List<Check> checks();

    @JsonInclude
    List<Measurement> measurements();
  }

  interface CheckKeys {
    @JsonInclude(Include.NON_DEFAULT)
    boolean identity();

    @JsonInclude(Include.NON_DEFAULT)
    boolean byPerson();
  }

  interface MeasurementKeys {
    @JsonInclude
    @Nullable Double value();

    @JsonInclude
    String unit();
  }

  private static final class WholeIfPossible extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator out, SerializerProvider all)
        throws IOException {
      if (value == Math.rint(value) && Math.abs(value) < 1e15) {
        out.writeNumber(value.longValue());
      } else {
        out.writeNumber(value);
      }
    }
  }

  private static final class DotsWriter extends JsonSerializer<Dots> {
    @Override
    public void serialize(Dots dots, JsonGenerator out, SerializerProvider all) throws IOException {
      out.writeString(DotsText.of(dots));
    }
  }

  private static final class DotsReader extends JsonDeserializer<Dots> {
    @Override
    public Dots deserialize(JsonParser in, DeserializationContext all) throws IOException {
      try {
        return DotsText.parse(in.getValueAsString(""));
      } catch (IllegalArgumentException e) {
        throw JsonMappingException.from(in, String.valueOf(e.getMessage()), e);
      }
    }
  }
}
