package org.cochain.internal.fem.element;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.cochain.internal.mesh.Shape;

/**
 * The forms of Ainsworth and Fu, "A lowest-order composite finite element exact sequence on
 * pyramids", on one half of the pyramid, up to their signs and sizes. A half turn about the axis
 * swaps the halves, so one table serves both. Corners are numbered from 0, and the barycentric
 * coordinates l1 to l4 as in the paper.
 */
final class PyramidBasis {
  private final boolean isFirstHalf;
  private final Form l1;
  private final Form l2;
  private final Form l3;
  private final Form l4 = Form.affine(0, 0, 0, 1);

  /** The first half is that with corner 1, where x exceeds y. */
  PyramidBasis(boolean isFirstHalf) {
    this.isFirstHalf = isFirstHalf;
    l1 = isFirstHalf ? Form.affine(0, 0, 1, -0.5) : Form.affine(1, 0, -1, -0.5);
    l2 = isFirstHalf ? Form.affine(1, -1, 0, -0.5) : Form.affine(0, 1, 0, -0.5);
    l3 = isFirstHalf ? Form.affine(0, 1, -1, 0) : Form.affine(0, -1, 1, 0);
  }

  Form of(int degree, int slot) {
    if (degree == 3) {
      return Form.whitney(l1, l2, l3, l4).times(slot == 0 || isFirstHalf ? 1 : -1);
    }
    Form across = Form.whitney(l1, l2, l4);
    if (slot == Shape.PYRAMID.entities(degree).length) {
      return across.times(isFirstHalf ? 1 : -1);
    }
    String corners =
        Arrays.stream(Shape.PYRAMID.entities(degree)[slot])
            .map(corner -> isFirstHalf || corner == 4 ? corner : (corner + 2) % 4)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining());
    return degree == 0
        ? ofVertex(corners)
        : degree == 1 ? ofEdge(corners) : ofFace(corners, across);
  }

  private Form ofVertex(String corner) {
    Form bubble = l1.wedge(l2);
    return switch (corner) {
      case "0" -> l2.minus(bubble);
      case "1" -> l3.plus(bubble);
      case "2" -> l1.minus(bubble);
      case "3" -> bubble;
      default -> l4;
    };
  }

  private Form ofEdge(String corners) {
    Form g12 = l1.wedge(l2.d());
    Form g21 = l2.wedge(l1.d());
    return switch (corners) {
      case "01" -> Form.whitney(l2, l3).plus(g21);
      case "12" -> Form.whitney(l3, l1).minus(g12);
      case "23" -> g12;
      case "03" -> g21;
      case "04" -> Form.whitney(l2, l4);
      case "14" -> Form.whitney(l3, l4);
      case "24" -> Form.whitney(l1, l4);
      case "34" -> g12.times(0);
      default -> ofEdge(new StringBuilder(corners).reverse().toString()).times(-1);
    };
  }

  private Form ofFace(String corners, Form across) {
    return switch (corners) {
      case "014" -> Form.whitney(l2, l3, l4).times(2).minus(across);
      case "124" -> Form.whitney(l1, l4, l3).times(2).minus(across);
      case "234", "304" -> across;
      default -> Form.whitney(l1, l3, l2);
    };
  }
}
