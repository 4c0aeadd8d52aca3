package org.cochain.internal.testing;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.mesh.DistributedMesh;

/** Choices of cells that depend on their positions alone, and so not on the partition. */
public final class Marks {
  private Marks() {}

  /** Each cell with a given probability. */
  public static IntPredicate random(DistributedMesh mesh, long seed, double probability) {
    return cell -> {
      long corners =
          IntStream.of(mesh.cells().nodes(cell))
              .mapToLong(
                  node ->
                      HashCommon.mix((long) Arrays.hashCode(mesh.piece().nodes().position(node))))
              .sum();
      return IndexHash.uniform(seed, corners) < probability;
    };
  }

  /** The cells around a vertex. */
  public static IntPredicate around(DistributedMesh mesh, long label) {
    return cell ->
        IntStream.of(mesh.cells().nodes(cell))
            .anyMatch(node -> mesh.piece().nodes().label(node) == label);
  }
}
