package orrery.reports.store;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import orrery.fixtures.input.BadInput;
import orrery.reports.record.RunRecord;

/** A run record as JSON, and back. */
public final class RunJson {
  private RunJson() {}

  /** The text of {@code run.json}, with a line for each case. */
  public static String write(RunRecord run) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      write(run, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString(StandardCharsets.UTF_8);
  }

  static void write(RunRecord run, OutputStream out) throws IOException {
    JsonMapping.JSON
        .writer(new LineForEachCase())
        .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
        .writeValue(out, run);
    out.write('\n');
  }

  /** Reads a record. A damaged one, or a newer format, is a {@link BadInput} under that name. */
  public static RunRecord read(String name, String json) {
    return read(name, json.getBytes(StandardCharsets.UTF_8));
  }

  static RunRecord read(String name, byte[] json) {
    try {
      int format = format(json);
      if (format < 1) {
        throw new BadInput(name + ": this is not a run record: it has no \"format\" number.");
      }
      if (format > RunRecord.FORMAT) {
        throw new BadInput(name + ": format " + format + " needs a later release of Orrery.");
      }
      return RecordValidation.require(name, JsonMapping.JSON.readValue(json, RunRecord.class));
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new BadInput(name + line + ": this run record is damaged: " + cause(e));
    } catch (IOException e) {
      throw new BadInput(name + ": this run record is damaged: " + e.getMessage());
    }
  }

  /** Looks at the format alone, since a newer one may have any shape. */
  private static int format(byte[] json) throws IOException {
    try (JsonParser in = JsonMapping.JSON.createParser(json)) {
      if (in.nextToken() == JsonToken.START_OBJECT) {
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
          if (in.nextToken() == JsonToken.VALUE_NUMBER_INT && key.equals("format")) {
            return in.getIntValue();
          }
          in.skipChildren();
        }
      }
      return 0;
    }
  }

  private static String cause(JsonProcessingException problem) {
    if (problem instanceof InvalidNullException missing) {
      return "\"" + missing.getPropertyName() + "\" is missing.";
    }
    if (problem instanceof MismatchedInputException wrong && !wrong.getPath().isEmpty()) {
      return wrong.getPath().stream().map(RunJson::step).collect(Collectors.joining())
          + " cannot have this value.";
    }
    String message = String.valueOf(problem.getOriginalMessage());
    return message.contains("end-of-input") ? "it ends too early." : message + ".";
  }

  private static String step(JsonMappingException.Reference step) {
    return step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName();
  }

  private static final class LineForEachCase extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1L;

    @Override
    public void beforeArrayValues(JsonGenerator out) throws IOException {
      if (out.getOutputContext().getNestingDepth() == 2) {
        out.writeRaw('\n');
      }
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(',');
      beforeArrayValues(out);
    }
  }
}
