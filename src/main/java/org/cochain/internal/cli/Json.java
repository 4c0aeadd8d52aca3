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

  /** The values are numbers, truth values, text, or lists of them. */
  static String of(Map<String, Object> members) {
    return object(
        json -> {
          for (Map.Entry<String, Object> member : members.entrySet()) {
            write(json.name(member.getKey()), member.getValue());
          }
        });
  }

  private static void write(JsonWriter json, Object value) throws IOException {
    if (value instanceof List<?> items) {
      json.beginArray();
      for (Object item : items) {
        write(json, item);
      }
      json.endArray();
    } else if (value instanceof String text) {
      json.value(text);
    } else {
      json.jsonValue(value.toString());
    }
  }
}
