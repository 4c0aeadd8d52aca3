package org.cochain;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.cochain.internal.io.MeshFile;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;

/**
 * A mesh of triangles and quadrilaterals, or of tetrahedra, hexahedra, prisms and pyramids,
 * partitioned over the ranks. It is immutable: each change returns a new mesh, which is partitioned
 * anew if a rank would have a tenth more than its share.
 */
public final class Mesh {
  final Hierarchy levels;
  private final List<String> warnings;

  private Mesh(Hierarchy levels, List<String> warnings) {
    this.levels = levels;
    this.warnings = List.copyOf(warnings);
  }

  private Mesh(MeshSource source, Partitioner partitioner) {
    this(Hierarchy.of(partitioner.distribute(source.piece())), source.warnings());
  }

  /** Collective. Reads a Gmsh 2.2 or 4.1 file or an MFEM v1.0 file, which may be gzipped. */
  public static Mesh read(Ranks ranks, Path file) {
    return new Mesh(MeshFile.read(ranks.communicator, file), Partitioner.GRAPH);
  }

  /**
   * Collective. Generates {@code square:N}, {@code lshape:N}, {@code cube:N}, {@code fichera:N},
   * {@code quadsquare:N} or {@code hexcube:N}, with N cells along a unit side.
   */
  public static Mesh builtIn(Ranks ranks, String name) {
    return new Mesh(BoxMesh.generate(ranks.communicator, name), Partitioner.GEOMETRIC);
  }

  /** Collective. Halves the mesh size so many times. Earlier bisections can then not be undone. */
  public Mesh refine(int times) {
    return new Mesh(levels.refined(times, false), warnings);
  }

  /**
   * Collective. Bisects the triangles or tetrahedra whose centroid x, y, z is marked, and as many
   * others as keep the mesh conforming. The result does not depend on the ranks.
   */
  public Mesh bisect(Predicate<double[]> isMarked) {
    return new Mesh(levels.bisected(byCentroid(isMarked)), warnings);
  }

  /**
   * Collective. Undoes each bisection whose cells have not been bisected further and all have a
   * marked centroid.
   */
  public Mesh coarsen(Predicate<double[]> isMarked) {
    return new Mesh(levels.coarsened(byCentroid(isMarked)), warnings);
  }

  /** Returns 2 or 3. */
  public int dimension() {
    return levels.finest().dimension();
  }

  /** Returns the number of cells on all ranks. */
  public long cells() {
    return levels.finest().cellLayout().globalSize();
  }

  /** Returns remarks on what the reader approximated or passed over, such as curved cells. */
  public List<String> warnings() {
    return warnings;
  }

  Mesh withLevels(Hierarchy others) {
    return new Mesh(others, warnings);
  }

  private IntPredicate byCentroid(Predicate<double[]> isMarked) {
    return cell -> isMarked.test(levels.finest().piece().centroid(cell));
  }
}
