package org.cochain;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.io.mesh.CellNumbersFile;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.io.vtk.VtuFile;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.PolytopeSource;
import org.cochain.internal.problem.Equation;
import org.cochain.internal.system.Domain;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a mesh as they were read or generated, spread over the ranks in no useful way.
 * {@link Mesh#read} and {@link Mesh#builtIn} go on to divide them at once. Start here in order to
 * scale or divide them otherwise without partitioning twice, or to make a {@link Partition} for
 * another number of ranks. It is immutable.
 */
public final class RawMesh {
  private final Cells cells;

  private sealed interface Cells {}

  /** Without weights, each cell weighs 1. */
  private record Elements(MeshSource source, Partition.Method usual, long @Nullable [] weights)
      implements Cells {}

  private record Polytopes(PolytopeSource source) implements Cells {}

  private RawMesh(Cells cells) {
    this.cells = cells;
  }

  /** Collective. Reads the files that {@link Mesh#read} does. */
  public static RawMesh read(Ranks ranks, Path file) {
    return new RawMesh(
        VtuFile.isName(file.toString())
            ? new Polytopes(VtuFile.read(ranks.communicator, file))
            : new Elements(MeshFile.read(ranks.communicator, file), Partition.Method.GRAPH, null));
  }

  /** Collective. Generates the meshes that {@link Mesh#builtIn} does. */
  public static RawMesh builtIn(Ranks ranks, String name) {
    return new RawMesh(
        CutBoxes.isName(name)
            ? new Polytopes(CutBoxes.generate(ranks.communicator, name))
            : new Elements(
                BoxMesh.generate(ranks.communicator, name), Partition.Method.GEOMETRIC, null));
  }

  /** Returns whether a name is one for {@link #builtIn}, and so not that of a file. */
  public static boolean isBuiltIn(String name) {
    return BoxMesh.isName(name) || CutBoxes.isName(name);
  }

  /**
   * Returns whether the cells are polytopes. Those are always divided geometrically, and take
   * neither weights nor a {@link Partition}.
   */
  public boolean hasPolytopes() {
    return cells instanceof Polytopes;
  }

  /**
   * Returns remarks on what the reader approximated or passed over. The mesh will have them too.
   */
  public List<String> warnings() {
    return cells instanceof Polytopes polytopes
        ? polytopes.source.warnings()
        : List.copyOf(elements().source.warnings());
  }

  /** Multiplies the coordinates by one positive factor, or by one for each axis. */
  public RawMesh scaled(double... factors) {
    if (cells instanceof Polytopes polytopes) {
      return new RawMesh(new Polytopes(polytopes.source.scaled(factors)));
    }
    Elements old = elements();
    MeshSource scaled =
        new MeshSource(
            old.source.piece().scaled(factors), old.source.sequence(), old.source.warnings());
    return new RawMesh(new Elements(scaled, old.usual, old.weights));
  }

  /**
   * Collective. Reads the weights that a partition is to balance: a whole number for each cell, one
   * to a line, in the order of the mesh's file. Without them, each cell weighs 1.
   */
  public RawMesh weighted(Path file) {
    Elements old = elements();
    long[] weights =
        IntStream.of(CellNumbersFile.read(file, old.source, "a weight")).asLongStream().toArray();
    if (old.source.piece().communicator().sum(LongStream.of(weights).sum()) == 0) {
      throw new BadInputException("%s: all weights are zero", file);
    }
    return new RawMesh(new Elements(old.source, old.usual, weights));
  }

  /**
   * Collective. Divides the cells into from 1 to {@link Partition#MOST_PARTS} parts. The result
   * does not depend on the ranks.
   */
  public Partition partition(Partition.Method method, int parts) {
    Partition.requireCount(parts);
    MeshSource source = elements().source;
    long[] weights = weights();
    return new Partition(
        source, weights, method.partitioner().partition(source.piece(), weights, parts), parts);
  }

  /** Collective. Reads a partition as METIS and {@link Partition#write} write it. */
  public Partition readPartition(Path file) {
    MeshSource source = elements().source;
    int[] part = CellNumbersFile.read(file, source, "a part number");
    return new Partition(
        source, weights(), part, Partition.countUsed(source.piece().communicator(), part));
  }

  /**
   * Collective. Checks the cells, and gives each rank a part: by the method {@code GRAPH} for the
   * finite elements of a file, and otherwise by {@code GEOMETRIC}.
   */
  public Mesh distribute() {
    if (cells instanceof Polytopes polytopes) {
      Domain.Polytopes domain = Domain.Polytopes.of(polytopes.source);
      return new Mesh(domain, domain.mesh().warnings(), false);
    }
    return distribute(elements().usual);
  }

  /** Collective. The same with a method of your choice. */
  public Mesh distribute(Partition.Method method) {
    if (hasPolytopes() && method == Partition.Method.GEOMETRIC) {
      return distribute();
    }
    return partition(method, elements().source.piece().communicator().size()).mesh(false);
  }

  private Elements elements() {
    if (cells instanceof Elements elements) {
      return elements;
    }
    throw Equation.needsElements("a choice of partition", "polytopes");
  }

  private long[] weights() {
    long[] weights = elements().weights;
    if (weights == null) {
      weights = new long[elements().source.piece().cells().size()];
      Arrays.fill(weights, 1);
    }
    return weights;
  }
}
