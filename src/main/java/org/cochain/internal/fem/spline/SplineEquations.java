package org.cochain.internal.fem.spline;

import java.util.Arrays;
import java.util.BitSet;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;

/**
 * A weak form on splines. The unknowns are the coefficients that no essential condition fixes. All
 * is collective.
 *
 * @param whole the space with the fixed coefficients too
 * @param fixed those coefficients, with zeros for the others
 */
public record SplineEquations(
    Space kind, SplineMatrix matrix, Vector load, SplineSpace whole, Vector fixed) {
  public static SplineEquations of(SplineBox box, WeakForm form) {
    double alpha = form.alpha().byGroup(SplineBox.REGIONS).get(0);
    double beta = form.beta().byGroup(SplineBox.REGIONS).get(0);
    if (alpha + beta == 0) {
      throw new BadInputException("alpha and beta are both zero");
    }
    BitSet essential = box.sides(form.essential());
    SplineSpace space = SplineSpace.of(box, form.space(), essential);
    SplineSpace whole = space.whole();
    Vector fixed = boundaryValues(whole, essential, form.boundaryValue());
    Vector load = load(space, form);
    if (fixed.largest() > 0) {
      Vector lifted = new SplineMatrix(whole, alpha, beta).times(fixed);
      load.add(-1, extension(space, whole).transpose().banded().times(lifted));
    }
    return new SplineEquations(
        form.space(), new SplineMatrix(space, alpha, beta), load, whole, fixed);
  }

  private static Vector load(SplineSpace space, WeakForm form) {
    if (form.source() != null) {
      return Sampling.load(space, form.source().byGroup(SplineBox.REGIONS).get(0));
    }
    SplineSpace next = space.ofDegree(space.degree() + 1);
    return next.derivativeOf(space)
        .transpose()
        .banded()
        .times(Sampling.load(next, WeakForm.smoothPotential(space.box().bounds())));
  }

  /**
   * Interpolates on each side, in the order of the tags, so that the later one wins where sides
   * meet.
   */
  private static Vector boundaryValues(SplineSpace whole, BitSet essential, ByTag<Field> values) {
    Vector fixed = Vector.zeros(whole.tensors().layout());
    values.forEachOn(
        essential,
        whole.box()::sides,
        sides -> sides.stream().allMatch(essential::get),
        (sides, field) -> sides.stream().forEach(side -> overwrite(fixed, whole, side, field)));
    return fixed;
  }

  private static void overwrite(Vector fixed, SplineSpace whole, int side, Field field) {
    if (field.equals(Field.ZERO) && fixed.largest() == 0) {
      return;
    }
    int normal = side / 2;
    Functionals end = Functionals.atEnd(whole.axis(normal).knots(), side % 2 == 1);
    Vector values =
        Sampling.of(whole, axis -> axis == normal ? end : whole.axis(axis).interpolants(), field);
    Vector isOnSide =
        whole
            .tensors()
            .vector(
                (component, i, j, k) ->
                    end.of(whole.isD(component, normal))
                        .at(normal == 0 ? i : normal == whole.dimension() - 1 ? k : j, 0));
    Arrays.setAll(fixed.values(), i -> (isOnSide.values()[i] == 0 ? fixed : values).values()[i]);
  }

  private static KroneckerMatrix extension(SplineSpace space, SplineSpace whole) {
    return KroneckerMatrix.diagonal(
        whole.tensors(), space.tensors(), space.products(SplineAxis::extension));
  }

  /** The function that has some values of the unknowns. */
  public SplineField field(Vector unknowns) {
    Vector coefficients = extension(matrix.space(), whole).banded().times(unknowns);
    coefficients.add(1, fixed);
    return new SplineField(whole, coefficients);
  }
}
