package org.cochain.internal.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cochain.internal.mesh.Shape;

/**
 * The {@code nodes} section of an MFEM mesh: its geometry as a finite element function. A
 * continuous one lists the vertices first. A discontinuous one, as periodic meshes have, lists a
 * lattice of points for each cell.
 */
final class MfemNodes implements AutoCloseable {
  private static final Pattern CONTINUOUS =
      Pattern.compile("H1(?:Pos|Ser|@\\w)?_\\dD_P(\\d)\\d?|Linear|Quadratic(?:Pos)?|Cubic");

  /** The bases whose points include the corners: Gauss-Lobatto, Bernstein and closed uniform. */
  private static final Pattern DISCONTINUOUS = Pattern.compile("L2_T[124]_\\dD_P([1-9])");

  private final int order;
  private final boolean isDiscontinuous;

  /** The reader of each coordinate; one reader serves all if the coordinates are interleaved. */
  private final List<MfemInput> axes = new ArrayList<>();

  private final List<MfemInput> opened = new ArrayList<>();
  private long pointsLeft;

  /** Reads the section's header, after its keyword. */
  MfemNodes(MfemInput in, Path path, int dimension) {
    in.expect("FiniteElementSpace");
    in.expect("FiniteElementCollection:");
    String name = in.nextWord();
    Matcher discontinuous = DISCONTINUOUS.matcher(name);
    isDiscontinuous = discontinuous.matches();
    if (!isDiscontinuous && !CONTINUOUS.matcher(name).matches()) {
      throw in.scanner()
          .error(
              "nodes in the space '"
                  + name
                  + "' are not supported; H1 and Gauss-Lobatto L2 (L2_T1) are");
    }
    order =
        isDiscontinuous
            ? Integer.parseInt(discontinuous.group(1))
            : name.endsWith("_P1") || name.equals("Linear") ? 1 : 2;
    in.expect("VDim:");
    int components = (int) in.nextLong("a number of coordinates", dimension, 3);
    in.expect("Ordering:");
    boolean isInterleaved = in.nextLong("an ordering", 0, 1) == 1;
    long start = in.scanner().position();
    long values = 0;
    for (; in.peek() != '\n' && !Character.isLetter(in.peek()); values++) {
      in.nextCoordinate();
    }
    if (values % components != 0) {
      throw in.scanner()
          .error(
              "the nodes have "
                  + values
                  + " values for "
                  + components
                  + " coordinates; the file may be truncated");
    }
    pointsLeft = values / components;
    for (int axis = 0; axis < components; axis++) {
      if (axis == 0 || !isInterleaved) {
        opened.add(MfemInput.at(path, start));
        for (long skipped = 0; skipped < axis * pointsLeft; skipped++) {
          opened.get(axis).nextWord();
        }
      }
      axes.add(opened.get(opened.size() - 1));
    }
  }

  boolean isCurved() {
    return order > 1;
  }

  boolean isDiscontinuous() {
    return isDiscontinuous;
  }

  long pointsLeft() {
    return pointsLeft;
  }

  double[] nextPoint() {
    if (pointsLeft-- == 0) {
      throw axes.get(axes.size() - 1)
          .scanner()
          .error("the nodes end too early; the file may be truncated");
    }
    double[] point = new double[3];
    for (int axis = 0; axis < axes.size(); axis++) {
      point[axis] = axes.get(axis).nextCoordinate();
    }
    return point;
  }

  /** The corners among the next cell's points, which run through x fastest and z slowest. */
  double[] nextCell(Shape shape) {
    if (shape == Shape.PYRAMID) {
      throw axes.get(0).scanner().error("discontinuous nodes on pyramids are not supported");
    }
    double[] corners = new double[3 * shape.corners()];
    int side = order + 1;
    for (int index = 0;
        index < (shape.dimension() == 2 ? side * side : side * side * side);
        index++) {
      int[] at = {index % side, index / side % side, index / side / side};
      int acrossSimplex =
          shape.isSimplex() ? at[0] + at[1] + at[2] : shape == Shape.PRISM ? at[0] + at[1] : 0;
      if (acrossSimplex <= order) {
        double[] point = nextPoint();
        double[] reference = Arrays.stream(at).mapToDouble(step -> (double) step / order).toArray();
        IntStream.range(0, shape.corners())
            .filter(corner -> Arrays.equals(shape.point(corner), reference))
            .forEach(corner -> System.arraycopy(point, 0, corners, 3 * corner, 3));
      }
    }
    return corners;
  }

  @Override
  public void close() {
    opened.forEach(MfemInput::close);
  }
}
