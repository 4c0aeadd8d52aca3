package org.cochain.internal.fem;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.StoredMatrix;

/**
 * The mass matrix under which the coderivative is local (Lee and Winther, "Local coderivatives and
 * approximation of Hodge Laplace problems"). All is collective.
 *
 * <p>Each lowest-order function is split into one part for each vertex of its entity. A part agrees
 * with the function at that vertex, and vanishes at all others. The parts span the full linear
 * forms on simplices, and S1+ on boxes. Quadrature at the vertices couples only the parts of one
 * vertex, and a derivative sees only the mean of an entity's parts. So the parts themselves are
 * never evaluated.
 */
public final class LocalCoderivative {
  /** Files have as few as six digits. */
  private static final double TOLERANCE = 1e-4;

  private final FiniteElementSpace space;
  private final DistributedMesh mesh;
  private final int perEntity;
  private final Layout parts;
  private final SparseMatrix mass;
  private final SparseMatrix atVertices;
  private final SparseMatrix mean;

  /**
   * For the product (c T sigma, tau), with a symmetric tensor T and a c for each cell. Fixed
   * unknowns are zero.
   */
  public LocalCoderivative(
      FiniteElementSpace space,
      double[][] tensor,
      IntToDoubleFunction coefficient,
      IntPredicate isFixed) {
    if (!space.polynomials().isLowest()) {
      throw new BadInputException(
          "the local coderivative needs elements of order 1 and the first kind");
    }
    this.space = space;
    mesh = space.mesh();
    mesh.piece().agreeOnCells(this::requireAffine);
    perEntity =
        mesh.piece().countShapes().keySet().stream()
            .mapToInt(shape -> shape.cornersOf(space.degree(), 0).length)
            .max()
            .orElse(1);
    Layout entities = space.unknowns().layout();
    parts = Layout.ofLocalSize(mesh.communicator(), (long) perEntity * entities.localSize());
    mass = vertexRule(tensor, coefficient);
    Halo vertices = mesh.entities(0).halo();
    MatrixBuilder members = new MatrixBuilder(vertices.layout(), parts, parts.localSize());
    MatrixBuilder means = new MatrixBuilder(entities, parts, parts.localSize());
    space
        .unknowns()
        .forEachOwned(
            (entity, cell, slot) -> {
              int[] corners = mesh.cells().shape(cell).cornersOf(space.degree(), slot);
              for (int corner : isFixed.test(entity) ? new int[0] : corners) {
                long part = part(cell, slot, corner);
                members.add(vertices.globalOf(mesh.entities(0).of(cell, corner)), part, 1);
                means.add(entities.first() + entity, part, 1.0 / corners.length);
              }
            });
    atVertices = members.build();
    mean = means.build();
  }

  /** For the plain product, without fixed unknowns. */
  public LocalCoderivative(FiniteElementSpace space) {
    this(space, identity(), cell -> 1, unknown -> false);
  }

  public static double[][] identity() {
    return new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  }

  /** The matrix of the parts. */
  public SparseMatrix mass() {
    return mass;
  }

  /** A row for each vertex, with a 1 for each of its parts. */
  public SparseMatrix atVertices() {
    return atVertices;
  }

  /** The projection Pi from the parts onto the lowest order. */
  public SparseMatrix mean() {
    return mean;
  }

  /** An R for which R R' is the inverse of the {@link #mass}, with the same blocks. */
  public SparseMatrix inverseRoot() {
    return new PrincipalBlocks(StoredMatrix.assembled(mass), atVertices).inverseRoot();
  }

  /**
   * An R for which R R' = Pi M^-1 Pi', which stands in for the inverse of the lowest-order mass
   * matrix.
   */
  public SparseMatrix root() {
    return MatrixProducts.of(mean, inverseRoot());
  }

  private void requireAffine(int cell) {
    Shape shape = mesh.cells().shape(cell);
    boolean isBox = shape == Shape.QUADRILATERAL || shape == Shape.HEXAHEDRON;
    boolean isCurved = mesh.cells().curve(cell) != null;
    if (isCurved || !(shape.isSimplex() || (isBox && hasParallelSides(cell, shape)))) {
      String found = isCurved ? "curved" : isBox ? "distorted" : "a " + shape;
      String needed = "straight simplices, or boxes with parallel sides";
      throw mesh.piece()
          .error(cell, "is " + found + ", but the local coderivative needs " + needed);
    }
  }

  private boolean hasParallelSides(int cell, Shape shape) {
    double[][] axes = new double[shape.dimension()][3];
    for (int axis = 0; axis < axes.length; axis++) {
      mesh.piece().vector(cell, 0, shape.cornerAlong(axis), axes[axis]);
    }
    double[] miss = new double[3];
    for (int corner = 1; corner < shape.corners(); corner++) {
      mesh.piece().vector(cell, corner, 0, miss);
      double length = Vectors.norm(miss);
      Vectors.addScaled(1, DenseRows.combination(shape.point(corner), axes), miss);
      if (Vectors.norm(miss) > TOLERANCE * length) {
        return false;
      }
    }
    return true;
  }

  /** An entity's parts are in the order of their vertices' labels, on which all ranks agree. */
  private long part(int cell, int slot, int corner) {
    int before = 0;
    for (int other : mesh.cells().shape(cell).cornersOf(space.degree(), slot)) {
      before += mesh.piece().label(cell, other) < mesh.piece().label(cell, corner) ? 1 : 0;
    }
    return perEntity * space.unknowns().halo().globalOf(space.unknowns().of(cell, slot)) + before;
  }

  private SparseMatrix vertexRule(double[][] tensor, IntToDoubleFunction coefficient) {
    MatrixBuilder matrix = new MatrixBuilder(parts, parts, parts.localSize());
    Element element = space.element();
    Map<Shape, List<Sample>> cornersOf = new EnumMap<>(Shape.class);
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      element.moveTo(cell);
      double volume = 0;
      for (Sample point : element.rule()) {
        element.at(point);
        volume += element.weight();
      }
      List<Sample> corners =
          cornersOf.computeIfAbsent(
              mesh.cells().shape(cell),
              shape ->
                  IntStream.range(0, shape.corners())
                      .mapToObj(shape::point)
                      .map(element::sample)
                      .toList());
      double weight = coefficient.applyAsDouble(cell) * volume / corners.size();
      for (int corner = 0; corner < corners.size(); corner++) {
        element.at(corners.get(corner));
        int bit = 1 << corner;
        int[] touching =
            Indices.where(element.size(), slot -> (element.slot(slot).corners() & bit) != 0);
        for (int f : touching) {
          double[] image = DenseRows.combination(element.value(f), tensor);
          for (int g : touching) {
            matrix.add(
                part(cell, f, corner),
                part(cell, g, corner),
                weight * Vectors.dot(image, element.value(g)));
          }
        }
      }
    }
    return matrix.build();
  }
}
