package org.cochain.internal.fem.spline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.Space;
import org.cochain.internal.linalg.tensor.Band;
import org.cochain.internal.linalg.tensor.Kronecker;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.linalg.tensor.Slabs;
import org.cochain.internal.linalg.tensor.TensorSpace;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.tensor.FastDiagonalisation;

/**
 * The k-forms of the complex, less the splines that essential conditions fix. A component has the
 * D_i along the axes of its differentials, and the B_i along the others. All that makes a space or
 * a solver is collective.
 */
public final class SplineSpace {
  private final Shared shared;
  private final int degree;
  private final boolean isFlux;

  /** For each component, a bit for each axis along which it has the D_i. */
  private final int[] masks;

  private final TensorSpace tensors;

  /** What the spaces of one complex have in common. */
  private record Shared(
      SplineBox box, BitSet essential, List<SplineAxis> axes, Slabs.Cache grids) {}

  /** A matrix for one axis of one component. */
  interface Factor {
    Band along(SplineAxis axis, boolean isD);
  }

  private SplineSpace(Shared shared, int degree, boolean isFlux) {
    this.shared = shared;
    this.degree = degree;
    this.isFlux = isFlux;
    int dimension = shared.axes.size();
    int all = (1 << dimension) - 1;
    masks =
        degree == 0
            ? new int[] {0}
            : degree == dimension
                ? new int[] {all}
                : IntStream.range(0, dimension)
                    .map(axis -> isFlux ? all ^ (1 << axis) : 1 << axis)
                    .toArray();
    tensors = TensorSpace.of(shared.grids, products(shared.axes, masks, SplineAxis::mass));
  }

  /** Takes the essential sides. */
  static SplineSpace of(SplineBox box, Space space, BitSet essential) {
    return new SplineSpace(
        share(box, essential, new Slabs.Cache(box.communicator())),
        space.degree(box.dimension()),
        space == Space.DIV);
  }

  private static Shared share(SplineBox box, BitSet essential, Slabs.Cache grids) {
    Map<List<Object>, SplineAxis> distinct = new HashMap<>();
    List<SplineAxis> axes = new ArrayList<>();
    for (Knots knots : box.axes()) {
      boolean isLowFixed = essential.get(2 * axes.size());
      boolean isHighFixed = essential.get(2 * axes.size() + 1);
      if (isLowFixed && isHighFixed && knots.size() == 2) {
        throw new BadInputException(
            "both splines along %s are fixed by essential conditions; add a knot or raise the"
                + " degree",
            SplineBox.name(axes.size()));
      }
      axes.add(
          distinct.computeIfAbsent(
              List.of(knots, isLowFixed, isHighFixed),
              key -> new SplineAxis(knots, isLowFixed, isHighFixed)));
    }
    return new Shared(box, essential, axes, grids);
  }

  /** The same space without essential conditions. */
  SplineSpace whole() {
    return new SplineSpace(share(box(), new BitSet(), shared.grids), degree, isFlux);
  }

  public SplineSpace ofDegree(int other) {
    return new SplineSpace(shared, other, other == 2 && dimension() == 3);
  }

  public SplineBox box() {
    return shared.box;
  }

  public int dimension() {
    return shared.axes.size();
  }

  public int degree() {
    return degree;
  }

  public TensorSpace tensors() {
    return tensors;
  }

  public boolean hasEssential() {
    return !shared.essential.isEmpty();
  }

  /** It is equal for spaces that have the same functions in the same order. */
  public List<?> signature() {
    return List.of(box().axes(), shared.essential, IntStream.of(masks).boxed().toList());
  }

  SplineAxis axis(int axis) {
    return shared.axes.get(axis);
  }

  int components() {
    return masks.length;
  }

  boolean isD(int component, int axis) {
    return (masks[component] >> axis & 1) == 1;
  }

  /** For each component, the Kronecker product of the factors along its axes. */
  List<Kronecker> products(Factor factor) {
    return products(shared.axes, masks, factor);
  }

  private static List<Kronecker> products(List<SplineAxis> axes, int[] masks, Factor factor) {
    return IntStream.of(masks)
        .mapToObj(
            mask ->
                Kronecker.of(
                    axes.size(), axis -> factor.along(axes.get(axis), (mask >> axis & 1) == 1)))
        .toList();
  }

  public KroneckerMatrix mass() {
    return KroneckerMatrix.diagonal(tensors, tensors, products(SplineAxis::mass));
  }

  public KroneckerMatrix inverseMass() {
    return KroneckerMatrix.diagonal(
        tensors, tensors, products((axis, isD) -> axis.mass(isD).inverse()));
  }

  /** The derivative of the space of one degree less, into this one. */
  public KroneckerMatrix derivativeOf(SplineSpace source) {
    List<KroneckerMatrix.Term> terms = new ArrayList<>();
    for (int row = 0; row < masks.length; row++) {
      for (int column = 0; column < source.masks.length; column++) {
        int added = masks[row] ^ source.masks[column];
        if (Integer.bitCount(added) == 1) {
          int passed = Integer.bitCount(source.masks[column] & (added - 1));
          int sign = orientation(row) * source.orientation(column) * (passed % 2 == 0 ? 1 : -1);
          terms.add(
              new KroneckerMatrix.Term(
                  row, column, sign, turning(row, added, SplineAxis::difference)));
        }
      }
    }
    return new KroneckerMatrix(tensors, source.tensors, terms);
  }

  /** The flux along y is the coefficient of dz dx, or in the plane of -dx. */
  private int orientation(int component) {
    return isFlux && component == 1 ? -1 : 1;
  }

  /** The commuting interpolation of scalar splines into one component. */
  public KroneckerMatrix interpolationOf(SplineSpace scalars, int component) {
    return new KroneckerMatrix(
        tensors,
        scalars.tensors,
        List.of(
            new KroneckerMatrix.Term(
                component, 0, 1, turning(component, masks[component], SplineAxis::projection))));
  }

  /**
   * The product into a component that turns the B_i into the D_i along some axes, and is the
   * identity along the others.
   */
  private Kronecker turning(int component, int mask, Function<SplineAxis, Band> map) {
    return Kronecker.of(
        dimension(),
        a ->
            (mask >> a & 1) == 1
                ? map.apply(axis(a))
                : Band.identity(axis(a).mass(isD(component, a)).rows()));
  }

  /**
   * The inverse of each component's own block in the matrix of alpha (du, dv) + beta (u, v). Such a
   * block has a stiffness term for each axis along which it has the B_i.
   */
  public Preconditioner inverseOfBlocks(double alpha, double beta) {
    TensorSpace.Entries eigenvalues =
        (component, i, j, k) ->
            beta
                + alpha
                    * (eigenvalue(component, 0, i)
                        + (dimension() == 3 ? eigenvalue(component, 1, j) : 0)
                        + eigenvalue(component, dimension() - 1, k));
    return new FastDiagonalisation(
        KroneckerMatrix.diagonal(
            tensors, tensors, products((axis, isD) -> axis.modes(isD).vectors())),
        tensors.vector(eigenvalues),
        masks.length == 1 ? "fast diagonalisation" : "fast diagonalisation of each component");
  }

  private double eigenvalue(int component, int axis, int index) {
    return axis(axis).modes(isD(component, axis)).values()[index];
  }
}
