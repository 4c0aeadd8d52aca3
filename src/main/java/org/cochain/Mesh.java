package org.cochain;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.io.MeshFile;
import org.cochain.internal.io.VtuFile;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.PolytopeSource;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.Domain;

/**
 * A mesh, partitioned over the ranks. Its kind decides how a {@link Problem} is discretised: finite
 * elements on triangles and quadrilaterals, or on tetrahedra, hexahedra, prisms and pyramids;
 * virtual elements on polytopes; or splines on a box.
 *
 * <p>It is immutable: each change returns a new mesh, which is partitioned anew if a rank would
 * have a tenth more than its share.
 */
public final class Mesh {
  final Domain domain;
  private final List<String> warnings;

  private Mesh(Domain domain, List<String> warnings) {
    this.domain = domain;
    this.warnings = List.copyOf(warnings);
  }

  private static Mesh of(MeshSource source, Partitioner partitioner) {
    return new Mesh(
        new Domain.Meshes(Hierarchy.of(partitioner.distribute(source.piece()))), source.warnings());
  }

  private static Mesh of(PolytopeSource source) {
    Domain.Polytopes polytopes = Domain.Polytopes.of(source);
    return new Mesh(polytopes, polytopes.mesh().warnings());
  }

  /**
   * Collective. Reads a Gmsh 2.2 or 4.1 file or an MFEM v1.0 file, or polytopes from a {@code .vtu}
   * or {@code .pvtu} file. Each may be gzipped.
   */
  public static Mesh read(Ranks ranks, Path file) {
    return VtuFile.isName(file.toString())
        ? of(VtuFile.read(ranks.communicator, file))
        : of(MeshFile.read(ranks.communicator, file), Partitioner.GRAPH);
  }

  /**
   * Collective. Generates {@code square:N}, {@code lshape:N}, {@code cube:N}, {@code fichera:N},
   * {@code quadsquare:N} or {@code hexcube:N}, with N cells along a unit side; or the polytopes
   * {@code polysquare:N}, {@code slivers:EPS}, {@code polycube:N} or {@code cutcube:N}.
   */
  public static Mesh builtIn(Ranks ranks, String name) {
    return CutBoxes.isName(name)
        ? of(CutBoxes.generate(ranks.communicator, name))
        : of(BoxMesh.generate(ranks.communicator, name), Partitioner.GEOMETRIC);
  }

  /**
   * Returns a rectangle or a box with tensor B-splines of a degree from 1. Its region is {@code
   * domain}, and its sides are {@code xmin}, {@code xmax} and so on.
   *
   * @param knots for each of two or three axes, knots that do not decrease. An inner one may stand
   *     up to {@code degree} times, and an end once or {@code degree + 1} times
   */
  public static Mesh splines(Ranks ranks, int degree, double[]... knots) {
    return new Mesh(
        new Domain.Splines(SplineBox.of(ranks.communicator, degree, List.of(knots))), List.of());
  }

  /**
   * Collective. Halves the mesh size so many times. Earlier bisections can then not be undone.
   * Polytopes cannot be refined.
   */
  public Mesh refine(int times) {
    return new Mesh(domain.refined(times), warnings);
  }

  /**
   * Collective. Bisects the triangles or tetrahedra whose centroid x, y, z is marked, and as many
   * others as keep the mesh conforming. The result does not depend on the ranks.
   */
  public Mesh bisect(Predicate<double[]> isMarked) {
    Hierarchy levels = domain.meshes("bisection");
    return withLevels(levels.bisected(byCentroid(levels, isMarked)));
  }

  /**
   * Collective. Undoes each bisection whose cells have not been bisected further and all have a
   * marked centroid.
   */
  public Mesh coarsen(Predicate<double[]> isMarked) {
    Hierarchy levels = domain.meshes("coarsening");
    return withLevels(levels.coarsened(byCentroid(levels, isMarked)));
  }

  /** Returns 2 or 3. */
  public int dimension() {
    return domain.dimension();
  }

  /** Returns the number of cells on all ranks. */
  public long cells() {
    return domain.cells();
  }

  /** Returns remarks on what the reader approximated or passed over, such as curved cells. */
  public List<String> warnings() {
    return warnings;
  }

  Mesh withLevels(Hierarchy others) {
    return new Mesh(new Domain.Meshes(others), warnings);
  }

  private static IntPredicate byCentroid(Hierarchy levels, Predicate<double[]> isMarked) {
    return cell -> isMarked.test(levels.finest().piece().centroid(cell));
  }
}
