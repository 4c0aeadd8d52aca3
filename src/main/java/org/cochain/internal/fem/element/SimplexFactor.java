package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.Shape;

/**
 * One factor of an entity. A cell is a product of simplices, as a prism is a triangle times a
 * segment, and each of its entities is a product of one simplex from each of those: a prism's
 * quadrilateral face is an edge of the triangle times the whole segment.
 *
 * @param axes those of the factor
 * @param vertices each the axis at whose end it lies, or -1 for the origin
 */
record SimplexFactor(int[] axes, int[] vertices) {
  /**
   * An entity's simplices. Their order, and that of their vertices, depend on the order of its
   * corners alone, and not on the cell.
   */
  static List<SimplexFactor> of(Shape shape, int[] corners) {
    return Stream.of(shape.factors())
        .sorted(Comparator.comparingInt(axes -> firstMove(shape, corners, axes)))
        .map(
            axes ->
                new SimplexFactor(
                    axes,
                    IntStream.of(corners)
                        .map(corner -> vertex(shape, corner, axes))
                        .distinct()
                        .toArray()))
        .toList();
  }

  private static int vertex(Shape shape, int corner, int[] axes) {
    return IntStream.of(axes).filter(axis -> shape.point(corner)[axis] == 1).findAny().orElse(-1);
  }

  private static int firstMove(Shape shape, int[] corners, int[] axes) {
    return Indices.next(
        0, corners.length, i -> vertex(shape, corners[i], axes) != vertex(shape, corners[0], axes));
  }

  /**
   * The lowest-order form of an entity: the Lagrange, Nedelec or Raviart-Thomas function, up to its
   * sign and size.
   */
  static Form whitney(Shape shape, int[] corners) {
    return of(shape, corners).stream()
        .map(simplex -> Form.whitney(simplex.coordinates()))
        .reduce(Form::wedge)
        .orElseThrow();
  }

  /** The wedge products of one form from each simplex, whose degrees add up to the given one. */
  static List<Form> products(
      List<SimplexFactor> simplices,
      int degree,
      BiFunction<SimplexFactor, Integer, List<Form>> ofDegree) {
    SimplexFactor first = simplices.get(0);
    if (simplices.size() == 1) {
      return degree > first.dimension() ? List.of() : ofDegree.apply(first, degree);
    }
    List<Form> products = new ArrayList<>();
    for (int own = 0; own <= Math.min(degree, first.dimension()); own++) {
      List<Form> others = products(simplices.subList(1, simplices.size()), degree - own, ofDegree);
      for (Form form : ofDegree.apply(first, own)) {
        others.forEach(other -> products.add(form.wedge(other)));
      }
    }
    return products;
  }

  int dimension() {
    return vertices.length - 1;
  }

  /** The barycentric coordinates of its vertices. */
  Form[] coordinates() {
    return IntStream.of(vertices).mapToObj(this::coordinate).toArray(Form[]::new);
  }

  /**
   * The wedge product of the differentials of the factor's other barycentric coordinates, which
   * vanish along this simplex.
   */
  Form normal() {
    return Form.differentials(
        IntStream.concat(IntStream.of(-1), IntStream.of(axes))
            .filter(vertex -> IntStream.of(vertices).noneMatch(own -> own == vertex))
            .mapToObj(this::coordinate)
            .toArray(Form[]::new));
  }

  private Form coordinate(int vertex) {
    double[] slope = new double[3];
    for (int axis : axes) {
      slope[axis] = vertex < 0 ? -1 : axis == vertex ? 1 : 0;
    }
    return Form.affine(vertex < 0 ? 1 : 0, slope[0], slope[1], slope[2]);
  }
}
