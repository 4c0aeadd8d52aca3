package org.cochain.internal.io.mesh;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.mesh.Tags;

/** The tags of the elements of one dimension, collected while a Gmsh file is read. */
final class GmshGroups {
  private record Group(int entity, List<Integer> physicalTags) {}

  private final Map<Group, Integer> numbers = new LinkedHashMap<>();
  private final Map<Integer, String> names = new HashMap<>();

  void name(int physicalTag, String name) {
    names.put(physicalTag, name);
  }

  /** The number of the group for a geometrical entity with these physical tags. */
  int groupOf(int entity, List<Integer> physicalTags) {
    return numbers.computeIfAbsent(new Group(entity, physicalTags), group -> numbers.size());
  }

  /** Where no element is in a physical group, the entities' numbers serve as tags. */
  Tags toTags(String kind) {
    boolean hasPhysical =
        numbers.keySet().stream().anyMatch(group -> !group.physicalTags.isEmpty());
    int[][] groups =
        numbers.keySet().stream()
            .map(
                group ->
                    hasPhysical
                        ? group.physicalTags.stream().mapToInt(Integer::intValue).toArray()
                        : new int[] {group.entity})
            .toArray(int[][]::new);
    return new Tags(kind, groups, hasPhysical ? names : Map.of());
  }
}
