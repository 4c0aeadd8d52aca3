package org.cochain.internal.cli.report;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Writes the reports' JSON. */
public final class Json {
  private Json() {}

  /** The values are numbers, truth values, text, arrays of longs, or lists and maps of them. */
  public static String of(Map<String, Object> members) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      write(json, members);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(JsonWriter json, Object value) throws IOException {
    if (value instanceof List<?> items) {
      json.beginArray();
      for (Object item : items) {
        write(json, item);
      }
      json.endArray();
    } else if (value instanceof Map<?, ?> members) {
      json.beginObject();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        write(json.name(member.getKey().toString()), member.getValue());
      }
      json.endObject();
    } else if (value instanceof long[] numbers) {
      json.jsonValue(Arrays.toString(numbers));
    } else if (value instanceof String text) {
      json.value(text);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      // JSON has no NaN or infinity.
      json.nullValue();
    } else {
      json.jsonValue(value.toString());
    }
  }
}
