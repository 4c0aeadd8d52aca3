package org.cochain.internal.io.mesh;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.index.Keys;
import org.cochain.internal.mesh.Tags;

/**
 * Cells of which each is listed once. MSH 2.2 lists a cell again for each further group that it is
 * in; such a cell keeps its first place and gets a new group with the tags of all.
 */
record RepeatedCells(List<FileElement> cells, Tags regions) {
  /** Collective. All listings of a cell must be on one rank, in the order of the file. */
  static RepeatedCells merge(
      Communicator communicator, Path path, List<FileElement> listed, MeshSummary summary) {
    Tags regions = summary.regions();
    List<String> duplicates = new ArrayList<>();
    Keys keys = new Keys();
    listed.forEach(cell -> keys.add(cell.key()));
    int[] order = keys.sorted();
    List<FileElement> cells = new ArrayList<>();
    Map<Integer, int[]> groupsOfMerged = new HashMap<>();
    Set<int[]> combinations = new TreeSet<>(Arrays::compare);
    for (int from = 0, to = 1; from < order.length; from = to++) {
      FileElement first = listed.get(order[from]);
      while (to < order.length
          && keys.compare(order[from], order[to]) == 0
          && Arrays.equals(first.positions(), listed.get(order[to]).positions())) {
        to++;
      }
      if (to > from + 1) {
        int[] groups = Arrays.stream(order, from, to).map(i -> listed.get(i).group()).toArray();
        if (!summary.listsCellsPerGroup()
            || IntStream.of(groups).distinct().count() < groups.length) {
          duplicates.add(
              "cell " + listed.get(order[to - 1]).id() + " duplicates cell " + first.id());
        }
        combinations.add(groups);
        groupsOfMerged.put(cells.size(), groups);
      }
      cells.add(first);
    }
    communicator.agree(
        () -> {
          if (!duplicates.isEmpty()) {
            throw new BadInputException("%s: %s; remove one of them", path, duplicates.get(0));
          }
        });
    Message everyones = communicator.shareAll(out -> combinations.forEach(out::putInts));
    while (everyones.hasMore()) {
      combinations.add(everyones.nextInts());
    }
    int[][] all = combinations.toArray(int[][]::new);
    groupsOfMerged.forEach(
        (cell, groups) ->
            cells.set(
                cell,
                cells
                    .get(cell)
                    .withGroup(
                        regions.groups().length
                            + Arrays.binarySearch(all, groups, Arrays::compare))));
    return new RepeatedCells(cells, regions.withUnions(all));
  }
}
