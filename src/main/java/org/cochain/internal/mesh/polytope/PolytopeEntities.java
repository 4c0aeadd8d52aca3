package org.cochain.internal.mesh.polytope;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.SharedNumbering;

/**
 * The vertices, edges, faces or cells of a mesh of polytopes. Each belongs to the lowest rank that
 * has it.
 *
 * @param ofCell the local number of each of a cell's entities
 * @param sourcePlaces for each owned one, its place in the order of the labels, or of the cells'
 *     numbers
 */
public record PolytopeEntities(Halo halo, int[][] ofCell, IndexScatter sourcePlaces) {
  /** Collective. Takes the keys of each cell's entities. */
  static PolytopeEntities of(
      Communicator communicator, List<Polytope> cells, Function<Polytope, Stream<long[]>> keysOf) {
    Keys distinct = new Keys();
    Map<LongBuffer, Integer> known = new HashMap<>();
    ToIntFunction<long[]> placeOf =
        key -> {
          int place = known.computeIfAbsent(LongBuffer.wrap(key), unseen -> distinct.size());
          if (place == distinct.size()) {
            distinct.add(key);
          }
          return place;
        };
    int[][] ofCell = new int[cells.size()][];
    Arrays.setAll(ofCell, cell -> keysOf.apply(cells.get(cell)).mapToInt(placeOf).toArray());
    IndexScatter sorted = KeyNumbering.of(communicator, distinct);
    int[] all = IntStream.range(0, distinct.size()).toArray();
    SharedNumbering numbering = SharedNumbering.of(all.length, all, sorted);
    int[] local = numbering.local();
    for (int[] places : ofCell) {
      Arrays.setAll(places, i -> local[places[i]]);
    }
    int owned = numbering.halo().layout().localSize();
    long[] inSource =
        IntStream.of(all)
            .filter(place -> local[place] < owned)
            .mapToLong(place -> sorted.indices()[place])
            .toArray();
    return new PolytopeEntities(
        numbering.halo(), ofCell, new IndexScatter(sorted.layout(), inSource));
  }

  public Layout layout() {
    return halo.layout();
  }
}
