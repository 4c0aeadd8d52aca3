package org.cochain.internal.mesh.polytope;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Census;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Indices;
import org.cochain.internal.linalg.Keys;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Selection;

/**
 * The vertices, edges, faces or cells of a mesh of polytopes. Each belongs to the lowest rank that
 * has it.
 *
 * @param ofCell the local number of each of a cell's entities
 * @param sourcePlaces for each owned one, its place in the order of the labels, or of the cells'
 *     numbers
 */
public record PolytopeEntities(Halo halo, int[][] ofCell, Selection sourcePlaces) {
  /** Collective. Takes the keys of each cell's entities. */
  static PolytopeEntities of(
      Communicator communicator, List<Polytope> cells, Function<Polytope, Stream<long[]>> keysOf) {
    Keys distinct = new Keys();
    Map<LongBuffer, Integer> known = new HashMap<>();
    int[][] ofCell = new int[cells.size()][];
    Arrays.setAll(
        ofCell,
        cell ->
            keysOf
                .apply(cells.get(cell))
                .mapToInt(
                    key -> {
                      int place = known.getOrDefault(LongBuffer.wrap(key), distinct.size());
                      if (place == distinct.size()) {
                        known.put(LongBuffer.wrap(key), place);
                        distinct.add(key);
                      }
                      return place;
                    })
                .toArray());
    Selection sorted = Census.of(communicator, distinct);
    long[] owner = sorted.combine(place -> communicator.rank(), Reduction.MIN);
    int[] owned = Indices.where(owner.length, place -> owner[place] == communicator.rank());
    Layout layout = Layout.ofLocalSize(communicator, owned.length);
    long[] claims = new long[owner.length];
    for (int i = 0; i < owned.length; i++) {
      claims[owned[i]] = layout.first() + i;
    }
    long[] global = sorted.combine(place -> claims[place], Reduction.MAX);
    Halo halo =
        new Halo(
            layout, LongStream.of(global).filter(index -> !layout.owns(index)).sorted().toArray());
    for (int[] places : ofCell) {
      Arrays.setAll(places, i -> halo.localOf(global[places[i]]));
    }
    return new PolytopeEntities(
        halo,
        ofCell,
        new Selection(
            sorted.layout(),
            IntStream.of(owned).mapToLong(place -> sorted.indices()[place]).toArray()));
  }

  public Layout layout() {
    return halo.layout();
  }
}
