package org.cochain.internal.fem.spline;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.Field;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.tensor.Kronecker;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.linalg.tensor.Slabs;
import org.cochain.internal.linalg.tensor.TensorSpace;

/** A function in a spline space without essential conditions. All is collective. */
public record SplineField(SplineSpace space, Vector coefficients) {
  public SplineField derivative() {
    SplineSpace next = space.ofDegree(space.degree() + 1);
    return new SplineField(next, next.derivativeOf(space).banded().times(coefficients));
  }

  /** The Greville points along each axis, whose grid has a point for each scalar spline. */
  public List<double[]> nodes() {
    return space.box().axes().stream().map(Knots::greville).toList();
  }

  /** Each component's values on the grid of the {@link #nodes}, in lexicographic order. */
  public List<Vector> atNodes() {
    return at(Knots::greville).components;
  }

  private record Values(TensorSpace grid, List<Vector> components) {}

  private Values at(Function<Knots, double[]> points) {
    List<Kronecker> products =
        space.products((axis, isD) -> axis.knots().values(points.apply(axis.knots()), isD));
    TensorSpace grid = TensorSpace.of(space.tensors().cache(), products);
    Vector values =
        KroneckerMatrix.diagonal(grid, space.tensors(), products).banded().times(coefficients);
    return new Values(
        grid,
        IntStream.range(0, products.size()).mapToObj(c -> grid.blocks().read(c, values)).toList());
  }

  /** The distance in L2 from a field, by Gauss rules of one point more than the splines need. */
  public double distance(Field exact) {
    List<Functionals.Rule> rules = space.box().axes().stream().map(SplineField::fineRule).toList();
    Values own = at(knots -> fineRule(knots).points());
    int last = rules.size() - 1;
    double[] x = new double[3];
    double[] value = new double[own.components.size()];
    Slabs slabs = own.grid.components().get(0);
    double sum = 0;
    for (int point = 0; point < slabs.layout().localSize(); point++) {
      double weight = 1;
      for (int axis = 0; axis <= last; axis++) {
        int index =
            axis == 0
                ? point % slabs.lineSize()
                : axis == last
                    ? slabs.first() + point / slabs.planeSize()
                    : point % slabs.planeSize() / slabs.lineSize();
        x[axis] = rules.get(axis).points()[index];
        weight *= rules.get(axis).weights()[index];
      }
      exact.evaluate(x, value);
      for (int component = 0; component < value.length; component++) {
        sum +=
            weight * Math.pow(own.components.get(component).values()[point] - value[component], 2);
      }
    }
    return Math.sqrt(space.box().communicator().allReduce(sum, Reduction.SUM));
  }

  private static Functionals.Rule fineRule(Knots knots) {
    return Functionals.Rule.on(knots.breaks(), knots.degree() + 1);
  }
}
