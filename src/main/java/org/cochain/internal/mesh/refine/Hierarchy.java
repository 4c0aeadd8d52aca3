package org.cochain.internal.mesh.refine;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.mesh.Capacity;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.partition.Partitioner;

/**
 * Nested meshes from coarse to fine. Each has a partition of its own. All that makes a new
 * hierarchy is collective.
 *
 * @param steps the link from each level to the next; the last ends at {@code finest}
 */
public record Hierarchy(DistributedMesh finest, List<Refinement> steps) {
  /**
   * Coordinate bisection, since its cuts move little when a mesh changes little, and it needs no
   * topology.
   */
  private static final Partitioner REBALANCER = Partitioner.GEOMETRIC;

  public static Hierarchy of(DistributedMesh mesh) {
    return new Hierarchy(mesh, List.of());
  }

  /** The levels that a step of coarsening leaves when it is repeated for as long as it can be. */
  public static Hierarchy below(
      DistributedMesh mesh, Function<DistributedMesh, Lineage> coarsening) {
    List<Refinement> steps = new ArrayList<>();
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

  /**
   * Adds the levels that can be found below the coarsest: those of a built-in mesh, or of triangles
   * that another program has bisected.
   */
  public Hierarchy extendedDownwards() {
    DistributedMesh bottom = coarsest();
    List<Refinement> found = BoxCoarsening.below(bottom);
    if (found.isEmpty()
        && bottom.piece().countShapes().keySet().equals(Set.of(Shape.TRIANGLE))
        && !BoxMesh.isName(bottom.piece().info().source())) {
      Hierarchy recovered = below(bottom, HistoryRecovery::of);
      // A few vertices of any mesh may happen to be midpoints.
      found =
          2 * recovered.coarsest().cellLayout().globalSize() <= bottom.cellLayout().globalSize()
              ? recovered.steps
              : found;
    }
    return new Hierarchy(finest, Stream.concat(found.stream(), steps.stream()).toList());
  }

  /** Adds uniformly refined levels, each {@link #balanced} unless the partition is to be kept. */
  public Hierarchy refined(int times, boolean keepsPartition) {
    if (times < 0) {
      throw new BadInputException("a mesh cannot be refined %d times", times);
    }
    Hierarchy result = this;
    if (times > 0) {
      UniformRefinement.requireRoom(finest, times, keepsPartition);
    }
    for (int step = 0; step < times; step++) {
      result = result.with(UniformRefinement.of(result.finest));
      result = keepsPartition ? result : result.balanced();
    }
    return result;
  }

  /** Bisects the marked cells of the finest level, and balances it. */
  public Hierarchy bisected(IntPredicate isMarked) {
    return withHistoryTo(new DistributedMesh(balanced(Bisection.cellsOf(finest, isMarked))));
  }

  /** The link from the finest level to the mesh that {@link #bisected} makes of it. */
  public Lineage bisection(IntPredicate isMarked) {
    Descendants cells = Bisection.descendantsOf(finest, isMarked);
    if (!isBalanced(cells.piece())) {
      cells = cells.after(Migration.of(cells.piece(), evenRanks(cells.piece())));
    }
    return cells.link(finest);
  }

  /** Undoes bisections of the finest level as {@link Derefinement} does, and balances it. */
  public Hierarchy coarsened(IntPredicate isMarked) {
    Lineage step = Derefinement.of(finest, isMarked);
    return step.refines() ? withHistoryTo(step.coarse()).balanced() : this;
  }

  /** Continues the history of bisections to a mesh that they lead to. */
  public Hierarchy withHistoryTo(DistributedMesh mesh) {
    Hierarchy base =
        !steps.isEmpty() && steps.get(steps.size() - 1) instanceof BisectionHistory history
            ? new Hierarchy(history.coarse(), steps.subList(0, steps.size() - 1))
            : this;
    return base.with(new BisectionHistory(base.finest, mesh));
  }

  /** Adds a level, given the link to it from the finest one. */
  public Hierarchy with(Refinement step) {
    return new Hierarchy(step.fine(), Stream.concat(steps.stream(), Stream.of(step)).toList());
  }

  /** Puts the finest level where a move has taken it; that move also carries its fields. */
  public Hierarchy after(Lineage move) {
    List<Refinement> moved = new ArrayList<>(steps);
    if (!steps.isEmpty()) {
      moved.set(steps.size() - 1, steps.get(steps.size() - 1).followedBy(move));
    }
    return new Hierarchy(move.fine(), List.copyOf(moved));
  }

  /** Partitions the finest level anew if a rank has too many of its cells. */
  public Hierarchy balanced() {
    return isBalanced(finest.piece())
        ? this
        : after(Lineage.ofMove(finest, evenRanks(finest.piece())));
  }

  private static MeshPiece balanced(MeshPiece piece) {
    return isBalanced(piece) ? piece : Migration.of(piece, evenRanks(piece)).piece();
  }

  private static boolean isBalanced(MeshPiece piece) {
    Communicator communicator = piece.communicator();
    double mean = (double) communicator.sum(piece.cells().size()) / communicator.size();
    return !communicator.any(
        piece.cells().size() > Math.ceil(mean)
            && piece.cells().size() >= (1 + Capacity.IMBALANCE) * mean);
  }

  private static int[] evenRanks(MeshPiece piece) {
    return REBALANCER.partition(piece, piece.communicator().size());
  }
}
