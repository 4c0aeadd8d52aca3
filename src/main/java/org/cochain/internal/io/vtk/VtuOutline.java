package org.cochain.internal.io.vtk;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.io.text.ByteCursor;

/**
 * The pieces of a {@code .vtu} or {@code .pvtu} file, and where their arrays lie. An XML parser
 * would not do: it gives no positions, and raw appended data are no XML.
 */
final class VtuOutline {
  /** Its arrays are named by their section and their name, as in "Cells/offsets". */
  record Piece(Path path, long points, long cells, Map<String, VtuArray> arrays) {
    VtuArray required(String name) {
      VtuArray array = arrays.get(name);
      if (array == null) {
        throw new BadInputException("%s has no array %s", path, name);
      }
      return array;
    }
  }

  /** An element's opening or closing, and the position after it. */
  record Tag(Path path, String name, Map<String, String> attributes, long end) {
    String get(String key, String otherwise) {
      return attributes.getOrDefault(key, otherwise).strip();
    }

    long count(String key, String otherwise) {
      if (!get(key, otherwise).matches("\\d{1,15}")) {
        throw new BadInputException(
            "%s: %s of <%s> must be a whole number, but is '%s'",
            path, key, name, get(key, otherwise));
      }
      return Long.parseLong(get(key, otherwise));
    }
  }

  private static final Pattern ATTRIBUTE =
      Pattern.compile("([\\w:.-]++)\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)')");
  private static final int LONGEST_TAG = 1 << 14;
  private static final List<String> SECTIONS =
      List.of("Points", "Cells", "CellData", "PointData", "FieldData");

  private VtuOutline() {}

  static List<Piece> of(Path path) {
    List<Tag> tags = tags(path);
    if (!header(path, tags).get("type", "").equals("PUnstructuredGrid")) {
      return pieces(path, tags);
    }
    return tags.stream()
        .filter(tag -> tag.name.equals("Piece") && !tag.get("Source", "").isEmpty())
        .map(tag -> path.resolveSibling(tag.get("Source", "")))
        .flatMap(part -> pieces(part, tags(part)).stream())
        .toList();
  }

  private static Tag header(Path path, List<Tag> tags) {
    return tags.stream()
        .filter(tag -> tag.name.equals("VTKFile"))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException("%s is not in VTK's XML format: it has no <VTKFile>", path));
  }

  private static List<Piece> pieces(Path path, List<Tag> tags) {
    Tag header = header(path, tags);
    Tag last = tags.get(tags.size() - 1);
    if (!header.get("type", "").equals("UnstructuredGrid")) {
      throw new BadInputException(
          "%s holds the type '%s', but a mesh must be an UnstructuredGrid",
          path, header.get("type", ""));
    }
    if (tags.stream().noneMatch(tag -> tag.name.equals("/UnstructuredGrid"))) {
      throw new BadInputException("%s ends before </UnstructuredGrid>; it may be truncated", path);
    }
    List<Piece> pieces = new ArrayList<>();
    String section = "";
    for (Tag tag : tags) {
      if (tag.name.equals("Piece")) {
        pieces.add(
            new Piece(
                path,
                tag.count("NumberOfPoints", ""),
                tag.count("NumberOfCells", ""),
                new HashMap<>()));
      } else if (SECTIONS.contains(tag.name)) {
        section = tag.name;
      } else if (tag.name.equals("DataArray") && !pieces.isEmpty()) {
        String name =
            section.equals("Points")
                ? section
                : section + "/" + tag.get("Name", "").toLowerCase(Locale.ROOT);
        pieces
            .get(pieces.size() - 1)
            .arrays
            .putIfAbsent(name, new VtuArray(name, header, tag, last));
      }
    }
    return pieces;
  }

  /**
   * The file's XML tags, up to that of any appended data, whose position is the data's first byte.
   */
  private static List<Tag> tags(Path path) {
    List<Tag> tags = new ArrayList<>();
    try (ByteCursor in = new ByteCursor(path, 0)) {
      while (in.skipPast('<')) {
        String text = tagText(in);
        String name = text.split("\\s|(?<=.)/", 2)[0];
        boolean isAppended = name.equals("AppendedData") && in.skipPast('_');
        tags.add(new Tag(path, name, attributes(text), in.position()));
        if (isAppended) {
          break;
        }
      }
    }
    return tags;
  }

  private static String tagText(ByteCursor in) {
    if (in.peek() == '!') {
      skipComment(in);
      return "!";
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    int quote = 0;
    for (int b = in.next();
        b >= 0 && (b != '>' || quote != 0) && text.size() < LONGEST_TAG;
        b = in.next()) {
      quote = b == quote ? 0 : quote == 0 && (b == '"' || b == '\'') ? b : quote;
      text.write(b);
    }
    return text.toString(StandardCharsets.UTF_8);
  }

  private static void skipComment(ByteCursor in) {
    in.next();
    int needed = in.peek() == '-' ? 2 : 0;
    int dashes = 0;
    for (int b = in.next(); b >= 0 && (b != '>' || dashes < needed); b = in.next()) {
      dashes = b == '-' ? dashes + 1 : 0;
    }
  }

  private static Map<String, String> attributes(String text) {
    Map<String, String> attributes = new HashMap<>();
    for (Matcher found = ATTRIBUTE.matcher(text); found.find(); ) {
      attributes.put(
          found.group(1),
          Objects.requireNonNullElse(found.group(2), found.group(3))
              .replace("&lt;", "<")
              .replace("&gt;", ">")
              .replace("&quot;", "\"")
              .replace("&apos;", "'")
              .replace("&amp;", "&"));
    }
    return attributes;
  }
}
