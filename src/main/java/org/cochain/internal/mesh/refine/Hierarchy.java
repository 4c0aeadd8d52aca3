package org.cochain.internal.mesh.refine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.mesh.Capacity;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.partition.Partitioner;

/**
 * Nested meshes from coarse to fine. Each has a partition of its own. All that makes a new
 * hierarchy is collective.
 *
 * @param steps the link from each level to the next; the last ends at {@code finest}
 */
public record Hierarchy(DistributedMesh finest, List<Lineage> steps) {
  public static Hierarchy of(DistributedMesh mesh) {
    return new Hierarchy(mesh, List.of());
  }

  /** The levels that a step of coarsening leaves when it is repeated for as long as it can be. */
  public static Hierarchy below(
      DistributedMesh mesh, Function<DistributedMesh, Lineage> coarsening) {
    List<Lineage> steps = new ArrayList<>();
    for (Lineage step = coarsening.apply(mesh);
        step.refines();
        step = coarsening.apply(step.coarse())) {
      steps.add(0, step);
    }
    return new Hierarchy(mesh, List.copyOf(steps));
  }

  public DistributedMesh coarsest() {
    return steps.isEmpty() ? finest : steps.get(0).coarse();
  }

  /** Adds uniformly refined levels, each {@link #balanced} unless the partition is to be kept. */
  public Hierarchy refined(int times, boolean keepsPartition) {
    if (times < 0) {
      throw new BadInputException("a mesh cannot be refined %d times", times);
    }
    Hierarchy result = this;
    if (times > 0) {
      UniformRefinement.requireRoom(finest, times);
    }
    for (int step = 0; step < times; step++) {
      result = result.with(UniformRefinement.of(result.finest));
      result = keepsPartition ? result : result.balanced();
    }
    return result;
  }

  /** Adds a level, given the link to it from the finest one. */
  public Hierarchy with(Lineage step) {
    return new Hierarchy(step.fine(), Stream.concat(steps.stream(), Stream.of(step)).toList());
  }

  /** Puts the finest level where a move has taken it; that move also carries its fields. */
  public Hierarchy after(Lineage move) {
    List<Lineage> moved = new ArrayList<>(steps);
    if (!steps.isEmpty()) {
      moved.set(steps.size() - 1, steps.get(steps.size() - 1).followedBy(move));
    }
    return new Hierarchy(move.fine(), List.copyOf(moved));
  }

  /** Partitions the finest level anew if a rank has too many of its cells. */
  public Hierarchy balanced() {
    Communicator communicator = finest.communicator();
    double mean = (double) finest.cellLayout().globalSize() / communicator.size();
    if (!communicator.any(finest.cells().size() > Math.ceil((1 + Capacity.IMBALANCE) * mean))) {
      return this;
    }
    return after(
        Lineage.ofMove(finest, Partitioner.GRAPH.partition(finest.piece(), communicator.size())));
  }
}
