package org.cochain;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Stretch;
import org.cochain.internal.mesh.homology.Topology;
import org.cochain.internal.mesh.refine.BoxCoarsening;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.system.Domain;
import org.jspecify.annotations.Nullable;

/**
 * A mesh, partitioned over the ranks. Its kind decides how a {@link Problem} is discretised: finite
 * elements on triangles and quadrilaterals, or on tetrahedra, hexahedra, prisms and pyramids;
 * virtual elements on polytopes; or splines on a box.
 *
 * <p>It is immutable: each change returns a new mesh, which is partitioned anew if a rank would
 * have a tenth more than its share. Only uniform refinement after {@link Partition#distribute}
 * keeps the cells where they are.
 */
public final class Mesh {
  final Domain domain;
  private final List<String> warnings;

  private final boolean keepsPartition;

  /** Found when it is first asked for, which all ranks do together. */
  private @Nullable Topology topology;

  Mesh(Domain domain, List<String> warnings, boolean keepsPartition) {
    this.domain = domain;
    this.warnings = List.copyOf(warnings);
    this.keepsPartition = keepsPartition;
  }

  /**
   * Collective. Reads a Gmsh 2.2 or 4.1 file or an MFEM v1.0 file, or polytopes from a {@code .vtu}
   * or {@code .pvtu} file. Each may be gzipped.
   */
  public static Mesh read(Ranks ranks, Path file) {
    return RawMesh.read(ranks, file).distribute();
  }

  /**
   * Collective. Generates {@code square:N}, {@code lshape:N}, {@code cube:N}, {@code fichera:N},
   * {@code quadsquare:N} or {@code hexcube:N}, with N cells along a unit side; or the polytopes
   * {@code polysquare:N}, {@code slivers:EPS}, {@code polycube:N} or {@code cutcube:N}.
   */
  public static Mesh builtIn(Ranks ranks, String name) {
    return RawMesh.builtIn(ranks, name).distribute();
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
        new Domain.Splines(SplineBox.of(ranks.communicator, degree, List.of(knots))),
        List.of(),
        false);
  }

  /** The same with N even cells along each side of {@code square:N} or {@code cube:N}. */
  public static Mesh splines(Ranks ranks, int degree, String name) {
    return new Mesh(
        new Domain.Splines(SplineBox.named(ranks.communicator, degree, name)), List.of(), false);
  }

  /**
   * Collective. Multiplies the coordinates by one positive factor, or by one for each axis, as for
   * a mesh in other units. Finite elements must be scaled before they are refined or bisected.
   */
  public Mesh scaled(double... factors) {
    return new Mesh(domain.scaled(factors), warnings, keepsPartition);
  }

  /**
   * Collective. Divides the finite elements of this mesh among the ranks anew. {@link RawMesh}
   * spares a large mesh its first partition, and also takes weights and partition files.
   */
  public Mesh partitioned(Partition.Method method) {
    Hierarchy levels = domain.meshes("a choice of partition");
    DistributedMesh finest = levels.finest();
    int[] part = method.partitioner().partition(finest.piece(), finest.communicator().size());
    return new Mesh(new Domain.Meshes(levels.after(Lineage.ofMove(finest, part))), warnings, false);
  }

  /**
   * Collective. Halves the mesh size so many times. Earlier bisections can then not be undone.
   * Polytopes cannot be refined.
   */
  public Mesh refine(int times) {
    return keepsPartition
        ? withLevels(domain.meshes("refinement").refined(times, true))
        : new Mesh(domain.refined(times), warnings, false);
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

  /** Returns whether problems on this mesh get finite elements, and not virtual ones or splines. */
  public boolean hasFiniteElements() {
    return domain.hasFiniteElements();
  }

  /** Returns the tags of the regions, each as its number and any name, such as {@code 2 (core)}. */
  public List<String> regions() {
    return domain.info().regions().labels();
  }

  /** Returns the tags of the boundaries, in the form of {@link #regions}. */
  public List<String> boundaries() {
    return domain.info().boundaries().labels();
  }

  /** Returns remarks on what the reader approximated or passed over, such as curved cells. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Collective. Returns the Betti numbers from degree 0 to the dimension: the numbers of connected
   * pieces, of holes, and in 3D of cavities. The last is 0 unless the mesh is periodic.
   *
   * <p>It needs finite elements, and rank 0 must hold the edges and faces of the mesh as it was
   * before refinement. Built-in meshes are first coarsened as far as they can be.
   */
  public List<Long> betti() {
    return topology().betti();
  }

  /**
   * Collective. Returns on rank 0 a closed path around each hole, and on the other ranks none. A
   * path is a list of edges of the mesh that {@link #betti} looks at, and an edge is the numbers of
   * the nodes that it runs from and to.
   */
  public List<List<List<Long>>> loops() {
    return topology().loops().stream().map(List::copyOf).toList();
  }

  private Topology topology() {
    if (topology == null) {
      Hierarchy levels = domain.meshes("topology");
      boolean canHalve = BoxCoarsening.applies(levels.coarsest());
      topology = Topology.of((canHalve ? levels.extendedDownwards() : levels).coarsest());
    }
    return topology;
  }

  /**
   * Collective. Returns the largest ratio of length to height among the finite elements, or among
   * an even sample of them on a large mesh. Iterations rise if many cells have 10 or more.
   */
  public double largestAspect() {
    return Stretch.of(domain.meshes("the aspect of cells").finest().piece()).largest();
  }

  Mesh withLevels(Hierarchy others) {
    return new Mesh(new Domain.Meshes(others), warnings, keepsPartition);
  }

  private static IntPredicate byCentroid(Hierarchy levels, Predicate<double[]> isMarked) {
    return cell -> isMarked.test(levels.finest().piece().centroid(cell));
  }
}
