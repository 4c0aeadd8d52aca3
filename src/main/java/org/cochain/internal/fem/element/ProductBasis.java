package org.cochain.internal.fem.element;

import java.util.Arrays;
import org.cochain.internal.mesh.Shape;

/**
 * The lowest-order forms on a simplex or a product of simplices: for each entity, the wedge product
 * of the Whitney forms of its shadows in the factors. These are the Lagrange, Nedelec and
 * Raviart-Thomas functions, up to their signs and sizes.
 */
final class ProductBasis {
  private ProductBasis() {}

  /** The reference axes that each factor spans. */
  static int[][] factors(Shape shape) {
    return switch (shape) {
      case TRIANGLE -> new int[][] {{0, 1}};
      case QUADRILATERAL -> new int[][] {{0}, {1}};
      case TETRAHEDRON -> new int[][] {{0, 1, 2}};
      case HEXAHEDRON -> new int[][] {{0}, {1}, {2}};
      case PRISM -> new int[][] {{0, 1}, {2}};
      case PYRAMID -> throw new IllegalArgumentException("a pyramid is no product");
    };
  }

  static Form of(Shape shape, int[] entity) {
    Form product = Form.affine(1, 0, 0, 0);
    for (int[] axes : factors(shape)) {
      Form[] coordinates =
          Arrays.stream(entity)
              .map(
                  corner ->
                      Arrays.stream(axes)
                          .filter(axis -> shape.point(corner)[axis] == 1)
                          .findAny()
                          .orElse(-1))
              .distinct()
              .mapToObj(axis -> axis < 0 ? atOrigin(axes) : along(axis))
              .toArray(Form[]::new);
      product = product.wedge(Form.whitney(coordinates));
    }
    return product;
  }

  private static Form along(int axis) {
    return Form.affine(0, axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
  }

  private static Form atOrigin(int[] axes) {
    return Arrays.stream(axes)
        .mapToObj(ProductBasis::along)
        .reduce(Form.affine(1, 0, 0, 0), Form::minus);
  }
}
