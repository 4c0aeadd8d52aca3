package org.cochain.internal.mesh.homology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cycles of edges, on the first rank, sorted by the loop fields of a skeleton. Row operations on
 * their circulations do what the Smith form of their linking numbers does in the paper of {@link
 * FaceElimination}, and need no geometry.
 *
 * @param dual a basis of the homology, in which cycle i has the circulation 1 in field i and 0 in
 *     all others
 * @param bounding cycles that have no circulation in any field
 */
public record HomologyBases(List<IntegerSum> dual, List<IntegerSum> bounding) {
  /** Takes the fields that elimination found with the forest. */
  public static HomologyBases of(SpanningForest forest, FaceElimination.Fields fields) {
    return sorted(
        IntStream.of(fields.stuckAt()).mapToObj(forest::cycleOf).toList(), fields.loops());
  }

  /**
   * Collective. Cycles on the boundary of a domain in space, given its loop fields. The dual ones
   * generate the homology of the domain, and the bounding ones that of its complement (Theorem 6).
   */
  public static HomologyBases onBoundary(Skeleton boundary, List<long[]> loops) {
    SpanningForest forest = new SpanningForest(boundary, SpanningForest.Order.BREADTH_FIRST);
    return sorted(of(forest, FaceElimination.loops(forest)).dual, loops);
  }

  private static HomologyBases sorted(List<IntegerSum> generators, List<long[]> loops) {
    List<IntegerSum> cycles = new ArrayList<>(generators);
    for (int j = 0; j < loops.size(); j++) {
      long[] loop = loops.get(j);
      long[] circulation =
          cycles.stream().mapToLong(cycle -> cycle.at(edge -> loop[edge])).toArray();
      for (int i = j + 1; i < cycles.size(); i++) {
        // Euclid's algorithm, which leaves the divisor with cycle j.
        while (circulation[i] != 0) {
          long quotient = circulation[j] / circulation[i];
          long remainder = circulation[j] % circulation[i];
          cycles.set(j, cycles.get(j).plus(-quotient, cycles.get(i)));
          Collections.swap(cycles, i, j);
          circulation[j] = circulation[i];
          circulation[i] = remainder;
        }
      }
      if (Math.abs(circulation[j]) != 1) {
        throw new IllegalStateException("the cycles do not generate the homology");
      }
      cycles.set(j, IntegerSum.ZERO.plus(circulation[j], cycles.get(j)));
      for (int i = 0; i < j; i++) {
        cycles.set(i, cycles.get(i).plus(-circulation[i], cycles.get(j)));
      }
    }
    return new HomologyBases(
        List.copyOf(cycles.subList(0, loops.size())),
        List.copyOf(cycles.subList(loops.size(), cycles.size())));
  }
}
