package org.cochain.internal.io;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Tags;
import org.jspecify.annotations.Nullable;

/** Streams the nodes and elements of an MSH file, version 2.2 or 4.1, to a sink. */
final class GmshParser {
  /** Takes what the parser finds, in the order of the file. */
  interface Sink {
    void node(long label, double x, double y, double z);

    void element(long id, int group, long[] corners);
  }

  private record Entity(int dimension, int number) {}

  private record Element(long id, int entity, List<Integer> physicalTags, long[] corners) {}

  private final GmshInput in;
  private final Sink sink;
  private final List<GmshGroups> groups = Stream.generate(GmshGroups::new).limit(4).toList();
  private final Map<Entity, List<Integer>> physicalTags = new HashMap<>();
  private final Set<String> warnings = new TreeSet<>();
  private @Nullable Element held;
  private int dimension;

  GmshParser(FileScanner scanner, Sink sink) {
    in = new GmshInput(scanner);
    this.sink = sink;
  }

  void parse() {
    for (String section = in.nextSection(); !section.isEmpty(); section = in.nextSection()) {
      if (!section.startsWith("$")) {
        throw in.scanner().error("expected the start of a section");
      }
      in.scanner().endLine();
      if (readSection(section)) {
        in.endSection(section);
      } else {
        in.skipSection(section);
      }
    }
    if (dimension < 2) {
      throw in.scanner()
          .error(
              "the file ends without a triangle or a tetrahedron; if the model has physical groups,"
                  + " Gmsh saves only the elements in them");
    }
  }

  /** The highest dimension of an element. */
  int dimension() {
    return dimension;
  }

  Tags tags(int elementDimension, String kind) {
    return groups.get(elementDimension).toTags(kind);
  }

  Set<String> warnings() {
    return warnings;
  }

  private boolean readSection(String section) {
    switch (section) {
      case "$PhysicalNames" -> readNames();
      case "$Entities" -> readEntities();
      case "$Nodes" -> readNodes();
      case "$Elements" -> readElements();
      case "$PartitionedEntities" ->
          throw in.scanner()
              .error("a mesh that Gmsh has partitioned is not supported: save it whole");
      case "$Periodic" -> {
        warnings.add("periodic boundaries are treated as ordinary ones");
        return false;
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readNames() {
    for (long left = in.nextTextCount("the number of names"); left > 0; left--) {
      GmshGroups named = groups.get(checkDimension(in.nextText("a dimension")));
      named.name(
          (int) in.nextText("a physical tag"), in.scanner().nextLine().replaceAll("^\"|\"$", ""));
    }
  }

  private void readEntities() {
    long[] counts = new long[4];
    Arrays.setAll(counts, i -> in.nextSize("a number of entities"));
    for (int d = 0; d < counts.length; d++) {
      for (long left = counts[d]; left > 0; left--) {
        Entity entity = new Entity(d, in.nextInt("an entity's tag"));
        skipDoubles(d == 0 ? 3 : 6, "a bound of an entity");
        // A negative physical tag only reverses the entity's orientation in the group.
        physicalTags.put(entity, readTags().stream().map(Math::abs).toList());
        if (d > 0) {
          readTags();
        }
      }
    }
  }

  private List<Integer> readTags() {
    List<Integer> tags = new ArrayList<>();
    for (long left = in.nextSize("a number of tags"); left > 0; left--) {
      tags.add(in.nextInt("a tag"));
    }
    return tags;
  }

  private void readNodes() {
    if (in.isLegacy()) {
      for (long left = in.nextTextCount("the number of nodes"); left > 0; left--) {
        readNode(in.nextSize("a node number"));
      }
      return;
    }
    for (long blocks = readBlockCount(); blocks > 0; blocks--) {
      int entityDimension = checkDimension(in.nextInt("a dimension"));
      in.nextInt("an entity's tag");
      int parameters = in.nextInt("0 or 1") == 0 ? 0 : entityDimension;
      LongArrayList labels = new LongArrayList();
      for (long left = in.nextSize("a number of nodes"); left > 0; left--) {
        labels.add(in.nextSize("a node number"));
      }
      for (int i = 0; i < labels.size(); i++) {
        readNode(labels.getLong(i));
        skipDoubles(parameters, "a parametric coordinate");
      }
    }
  }

  private void readNode(long label) {
    double x = in.nextDouble("a coordinate");
    double y = in.nextDouble("a coordinate");
    double z = in.nextDouble("a coordinate");
    if (!Double.isFinite(x + y + z)) {
      throw in.scanner().error("node " + label + " has a coordinate that is not finite");
    }
    sink.node(label, x, y, z);
  }

  private void readElements() {
    if (in.isLegacy()) {
      readLegacyElements();
      return;
    }
    for (long blocks = readBlockCount(); blocks > 0; blocks--) {
      Entity entity = new Entity(in.nextInt("a dimension"), in.nextInt("an entity's tag"));
      GmshElementType type = readType();
      List<Integer> tags = physicalTags.getOrDefault(entity, List.of());
      for (long left = in.nextSize("a number of elements"); left > 0; left--) {
        emit(new Element(in.nextSize("an element number"), entity.number, tags, readCorners(type)));
      }
    }
  }

  private void readLegacyElements() {
    for (long left = in.nextTextCount("the number of elements"); left > 0; ) {
      if (in.isBinary()) {
        GmshElementType type = readType();
        long count = in.nextSize("a number of elements");
        long tagCount = in.nextSize("a number of tags");
        for (left -= count; count > 0; count--) {
          readLegacyElement(in.nextSize("an element number"), type, tagCount);
        }
      } else {
        readLegacyElement(
            in.nextSize("an element number"), readType(), in.nextSize("a number of tags"));
        left--;
      }
    }
    release();
  }

  /** Version 2 repeats an element for each of its physical groups, so each is held back by one. */
  private void readLegacyElement(long id, GmshElementType type, long tagCount) {
    int physical = tagCount > 0 ? Math.abs(in.nextInt("a physical tag")) : 0;
    int entity = tagCount > 1 ? in.nextInt("an entity's tag") : 0;
    for (long tag = 2; tag < tagCount; tag++) {
      in.nextInt("a tag");
    }
    long[] corners = readCorners(type);
    if (held == null || !Arrays.equals(held.corners, corners)) {
      release();
      held = new Element(id, entity, new ArrayList<>(1), corners);
    }
    if (physical != 0) {
      held.physicalTags.add(physical);
    }
  }

  private void release() {
    if (held != null) {
      emit(held);
      held = null;
    }
  }

  private void emit(Element element) {
    int elementDimension = element.corners.length - 1;
    dimension = Math.max(dimension, elementDimension);
    sink.element(
        element.id,
        groups.get(elementDimension).groupOf(element.entity, element.physicalTags),
        element.corners);
  }

  private GmshElementType readType() {
    GmshElementType type = GmshElementType.of(in.nextInt("an element type"), in.scanner());
    if (type.isCurved()) {
      warnings.add("curved cells are read by their corners, as straight ones");
    }
    return type;
  }

  private long[] readCorners(GmshElementType type) {
    long[] nodes = new long[type.nodes()];
    Arrays.setAll(nodes, i -> in.nextSize("a node number"));
    return Arrays.copyOf(nodes, type.dimension() + 1);
  }

  /** The totals and ranges that follow the count are not needed. */
  private long readBlockCount() {
    long blocks = in.nextSize("a number of blocks");
    for (int i = 0; i < 3; i++) {
      in.nextSize("a count or a range");
    }
    return blocks;
  }

  private void skipDoubles(int count, String what) {
    for (int i = 0; i < count; i++) {
      // Gmsh bounds an empty entity by the largest double, which rounds to infinity in its text.
      if (in.isBinary()) {
        in.nextDouble(what);
      } else {
        in.scanner().skipWhitespace();
        if (in.scanner().nextWord().isEmpty()) {
          throw in.scanner().expected(what);
        }
      }
    }
  }

  private int checkDimension(long value) {
    if (value < 0 || value > 3) {
      throw in.scanner().error("expected a dimension from 0 to 3, but found " + value);
    }
    return (int) value;
  }
}
