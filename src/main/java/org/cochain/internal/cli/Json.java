package org.cochain.internal.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes the reports' JSON. */
final class Json {
  interface Members {
    void write(JsonWriter json) throws IOException;
  }

  private Json() {}

  static String object(Members members) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      members.write(json.beginObject());
      json.endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** The values are numbers, truth values, text, or lists and maps of them. */
  static String of(Map<String, Object> members) {
    return object(json -> writeMembers(json, members));
  }

  private static void writeMembers(JsonWriter json, Map<?, ?> members) throws IOException {
    for (Map.Entry<?, ?> member : members.entrySet()) {
      write(json.name(member.getKey().toString()), member.getValue());
    }
  }

  private static void write(JsonWriter json, Object value) throws IOException {
    if (value instanceof List<?> items) {
      json.beginArray();
      for (Object item : items) {
        write(json, item);
      }
      json.endArray();
    } else if (value instanceof Map<?, ?> members) {
      writeMembers(json.beginObject(), members);
      json.endObject();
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
