package org.cochain.internal.io.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The geometrical entities of an MSH 4.1 file, which carry the physical tags of their elements. */
final class GmshEntities {
  /**
   * What an entity says of its elements.
   *
   * @param number the entity's number in the model, from before any partitioning
   * @param isModel false for the interfaces that Gmsh adds between its partitions
   */
  record Entity(int number, List<Integer> physicalTags, boolean isModel) {}

  private record Key(int dimension, int number) {}

  private final GmshInput in;
  private final Map<Key, Entity> entities = new HashMap<>();

  GmshEntities(GmshInput in) {
    this.in = in;
  }

  Entity get(int dimension, int number) {
    return entities.getOrDefault(new Key(dimension, number), new Entity(number, List.of(), true));
  }

  /** Reads {@code $Entities}, or {@code $PartitionedEntities}. */
  void read(boolean arePartitioned) {
    if (arePartitioned) {
      in.nextSize("a number of partitions");
      for (long left = in.nextSize("a number of ghost entities"); left > 0; left--) {
        in.nextInt("an entity's tag");
        in.nextInt("a partition");
      }
    }
    long[] counts = new long[4];
    Arrays.setAll(counts, i -> in.nextSize("a number of entities"));
    for (int dimension = 0; dimension < counts.length; dimension++) {
      for (long left = counts[dimension]; left > 0; left--) {
        readEntity(dimension, arePartitioned);
      }
    }
  }

  private void readEntity(int dimension, boolean isPartitioned) {
    Key key = new Key(dimension, in.nextInt("an entity's tag"));
    Key inModel = key;
    if (isPartitioned) {
      inModel = new Key(in.nextInt("a dimension"), in.nextInt("an entity's tag"));
      readTags();
    }
    in.skipDoubles(dimension == 0 ? 3 : 6, "a bound of an entity");
    // A negative physical tag only reverses the entity's orientation in the group.
    entities.put(
        key,
        new Entity(
            inModel.number,
            readTags().stream().map(Math::abs).toList(),
            inModel.dimension == dimension));
    if (dimension > 0) {
      readTags();
    }
  }

  private List<Integer> readTags() {
    List<Integer> tags = new ArrayList<>();
    for (long left = in.nextSize("a number of tags"); left > 0; left--) {
      tags.add(in.nextInt("a tag"));
    }
    return tags;
  }
}
