package org.cochain.internal.io.mesh;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cochain.internal.io.text.FileScanner;

/** Streams the nodes and elements of an MSH file, version 2.2 or 4.1, to the ranks. */
final class GmshParser {
  private final GmshInput in;
  private final MeshScatter scatter;
  private final GmshEntities entities;
  private final GmshPeriodic periodic;
  private final List<GmshGroups> groups = Stream.generate(GmshGroups::new).limit(4).toList();
  private final Set<String> warnings = new TreeSet<>();
  private int dimension;
  private NodeField.Source curves = NodeField.Source.NONE;

  GmshParser(FileScanner scanner, MeshScatter scatter) {
    in = new GmshInput(scanner);
    this.scatter = scatter;
    entities = new GmshEntities(in);
    periodic = new GmshPeriodic(in, scatter);
  }

  MeshSummary parse() {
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
              "the file ends without a cell of two or three dimensions; if the model has physical"
                  + " groups, Gmsh saves only the elements in them");
    }
    MeshSummary.Copies copies = periodic.copies(dimension, warnings);
    return new MeshSummary(
        dimension,
        groups.get(dimension).toTags("region"),
        groups.get(dimension - 1).toTags("boundary"),
        copies,
        NodeField.of(curves),
        in.isLegacy(),
        List.copyOf(warnings));
  }

  private boolean readSection(String section) {
    switch (section.toLowerCase(Locale.ROOT)) {
      case "$physicalnames" -> readNames();
      case "$entities" -> entities.read(false);
      case "$partitionedentities" -> entities.read(true);
      case "$nodes" -> readNodes();
      case "$elements" -> readElements();
      case "$periodic" -> periodic.read();
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readNames() {
    for (long left = in.nextTextCount("the number of names"); left > 0; left--) {
      GmshGroups named = groups.get(in.checkDimension(in.nextText("a dimension")));
      named.name(
          (int) in.nextText("a physical tag"), in.scanner().nextLine().replaceAll("^\"|\"$", ""));
    }
  }

  private void readNodes() {
    if (in.isLegacy()) {
      for (long left = in.nextTextCount("the number of nodes"); left > 0; left--) {
        readNode(in.nextSize("a node number"));
      }
      return;
    }
    for (long blocks = readBlockCount(); blocks > 0; blocks--) {
      int entityDimension = in.checkDimension(in.nextInt("a dimension"));
      in.nextInt("an entity's tag");
      int parameters = in.nextInt("0 or 1") == 0 ? 0 : entityDimension;
      LongArrayList labels = new LongArrayList();
      for (long left = in.nextSize("a number of nodes"); left > 0; left--) {
        labels.add(in.nextSize("a node number"));
      }
      for (int i = 0; i < labels.size(); i++) {
        readNode(labels.getLong(i));
        in.skipDoubles(parameters, "a parametric coordinate");
      }
    }
  }

  private void readNode(long label) {
    double[] position = new double[3];
    Arrays.setAll(position, axis -> in.nextDouble("a coordinate"));
    if (!Double.isFinite(position[0] + position[1] + position[2])) {
      throw in.scanner().error("node " + label + " has a coordinate that is not finite");
    }
    scatter.node(label, position);
  }

  private void readElements() {
    if (in.isLegacy()) {
      readLegacyElements();
      return;
    }
    for (long blocks = readBlockCount(); blocks > 0; blocks--) {
      GmshEntities.Entity entity =
          entities.get(in.nextInt("a dimension"), in.nextInt("an entity's tag"));
      GmshElementType type = readType();
      for (long left = in.nextSize("a number of elements"); left > 0; left--) {
        readCorners(in.nextSize("an element number"), type, entity);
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
  }

  private void readLegacyElement(long id, GmshElementType type, long tagCount) {
    int physical = tagCount > 0 ? Math.abs(in.nextInt("a physical tag")) : 0;
    int entity = tagCount > 1 ? in.nextInt("an entity's tag") : 0;
    for (long tag = 2; tag < tagCount; tag++) {
      in.nextInt("a tag");
    }
    readCorners(
        id,
        type,
        new GmshEntities.Entity(entity, physical == 0 ? List.of() : List.of(physical), true));
  }

  private GmshElementType readType() {
    GmshElementType type = GmshElementType.of(in.nextInt("an element type"), in.scanner());
    if (type.isCurved() && type.dimension() > 1 && curves != NodeField.Source.UNKNOWN) {
      curves = type.hasKnownNodes() ? NodeField.Source.GMSH : NodeField.Source.UNKNOWN;
    }
    return type;
  }

  private void readCorners(long id, GmshElementType type, GmshEntities.Entity entity) {
    long[] nodes = new long[type.nodes()];
    Arrays.setAll(nodes, i -> in.nextSize("a node number"));
    if (entity.isModel()) {
      dimension = Math.max(dimension, type.dimension());
      int group = groups.get(type.dimension()).groupOf(entity.number(), entity.physicalTags());
      scatter.element(type.dimension(), id, group, type.corners(), nodes, FileElement.NO_POSITIONS);
    }
  }

  /** The totals and ranges that follow the count are not needed. */
  private long readBlockCount() {
    long blocks = in.nextSize("a number of blocks");
    for (int i = 0; i < 3; i++) {
      in.nextSize("a count or a range");
    }
    return blocks;
  }
}
