package org.cochain.internal.fem.element;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;

/**
 * A space of polynomial forms on a reference cell, with functionals that are tied to its entities.
 * It lists the forms for all ways in which a mesh can orient the cell, and each cell selects its
 * basis.
 */
public abstract sealed class ReferenceElement permits LowestElement, GeneralElement {
  /** A point at which a functional looks at a field, and the measure that it takes there. */
  record Probe(Sample sample, double[] measure) {}

  /** A cell's basis: for each of its functions, the number of a reference form and its sign. */
  record Basis(int[] forms, int[] signs) {}

  final Shape shape;
  final int degree;
  private final Map<Integer, List<Sample>> rules = new ConcurrentHashMap<>();
  private final Map<Integer, List<Probe>> sides = new ConcurrentHashMap<>();

  ReferenceElement(Shape shape, int degree) {
    this.shape = shape;
    this.degree = degree;
  }

  public static ReferenceElement of(Shape shape, int degree, Polynomials polynomials) {
    return polynomials.isLowest()
        ? LowestElement.of(shape, degree)
        : GeneralElement.known(shape, degree, polynomials);
  }

  /** One for each basis function, by ascending dimension. Those of an entity follow one another. */
  public abstract List<LocalDof> slots();

  /** The degree of the product of two basis functions, in each factor of the cell. */
  abstract int exactness();

  /** All forms. Only a pyramid's depend on the point, whose half decides their formulas. */
  abstract List<Form> forms(double[] point);

  /** Overwrites the basis with that of a cell. */
  abstract void select(MeshPiece piece, int cell, Basis basis);

  /** The unknown in each slot, worked out when asked for, of a form that is given by its values. */
  abstract IntToDoubleFunction interpolant(Basis basis, Function<Sample, double[]> form);

  /** The unknowns of one of another element's forms, or of its derivative. */
  double[] unknownsOf(Basis basis, ReferenceElement other, int form) {
    return IntStream.range(0, slots().size())
        .mapToDouble(interpolant(basis, valuesOf(other, form)))
        .toArray();
  }

  final Function<Sample, double[]> valuesOf(ReferenceElement other, int form) {
    return sample -> {
      Form chosen = other.forms(sample.point()).get(form);
      return (other.degree == degree ? chosen : chosen.d()).at(sample.point(), shape.dimension());
    };
  }

  /**
   * The values and derivatives of all forms at a point. On the plane between a pyramid's halves,
   * either half may answer.
   */
  public final Sample sample(double[] point, double weight) {
    List<Form> hats = LowestElement.of(shape, 0).forms(point);
    List<Form> forms = forms(point);
    return new Sample(
        point,
        weight,
        values(hats.stream(), point),
        values(hats.stream().map(Form::d), point),
        values(forms.stream(), point),
        values(forms.stream().map(Form::d), point));
  }

  final double[][] values(Stream<Form> forms, double[] point) {
    return forms.map(form -> form.at(point, shape.dimension())).toArray(double[][]::new);
  }

  final List<Sample> rule(int exactness) {
    return rules.computeIfAbsent(
        exactness,
        key ->
            Quadrature.on(shape, key).stream()
                .map(point -> sample(point.at(), point.weight()))
                .toList());
  }

  /** A rule for the flux through a side. */
  final List<Probe> onSide(int side) {
    return sides.computeIfAbsent(
        side,
        key ->
            sampled(
                Chain.of(shape, shape.dimension() - 1, key)
                    .probes(shape.dimension(), 2 * exactness())));
  }

  final List<Probe> sampled(List<Chain.Probe> probes) {
    return probes.stream()
        .map(probe -> new Probe(sample(probe.point(), 0), probe.measure()))
        .toList();
  }
}
