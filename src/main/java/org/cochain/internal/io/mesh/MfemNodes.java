package org.cochain.internal.io.mesh;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Lattice;
import org.cochain.internal.mesh.Shape;

/**
 * The {@code nodes} section of an MFEM mesh: its geometry as a finite element function. A
 * continuous one lists the vertices first. A discontinuous one, as periodic meshes have, lists a
 * lattice of points for each cell.
 */
final class MfemNodes implements AutoCloseable {
  private static final Pattern CONTINUOUS =
      Pattern.compile("H1(?:Pos|Ser|@\\w)?_\\dD_P\\d\\d?|Linear|Quadratic(?:Pos)?|Cubic");

  /** The bases whose points include the corners: Gauss-Lobatto, Bernstein and closed uniform. */
  private static final Pattern DISCONTINUOUS = Pattern.compile("L2_T[124]_\\dD_P[1-9]");

  private static final int HIGHEST_ORDER = 10;

  private final String name;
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
    name = in.nextWord();
    isDiscontinuous = DISCONTINUOUS.matcher(name).matches();
    if (!isDiscontinuous && !CONTINUOUS.matcher(name).matches()) {
      throw in.scanner()
          .error(
              "nodes in the space '"
                  + name
                  + "' are not supported; H1 and Gauss-Lobatto L2 (L2_T1) are");
    }
    order = orderOf(name);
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

  private static int orderOf(String name) {
    return switch (name.replace("Pos", "")) {
      case "Linear" -> 1;
      case "Quadratic" -> 2;
      case "Cubic" -> 3;
      default -> Integer.parseInt(name.substring(name.lastIndexOf('P') + 1));
    };
  }

  /** What the section holds, asked before any point is read. */
  NodeField field(long vertices, boolean hasHexahedra) {
    if (order <= 1) {
      return NodeField.STRAIGHT;
    }
    // The old cubic hexahedron has an order of points of its own.
    if (order > HIGHEST_ORDER
        || (hasHexahedra && name.equals("Cubic"))
        || name.matches("H1(Ser|@[^UGP]).*")) {
      return NodeField.of(NodeField.Source.UNKNOWN);
    }
    Lattice.Values values =
        name.matches(".*(Pos|@P|_T2_).*")
            ? Lattice.Values.CONTROLS
            : name.matches("Cubic|.*(@U|_T4_).*") ? Lattice.Values.UNIFORM : Lattice.Values.LOBATTO;
    return new NodeField(
        isDiscontinuous ? NodeField.Source.IN_CELLS : NodeField.Source.SHARED,
        order,
        values,
        vertices,
        pointsLeft);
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

  /** The next cell's corners, and if it is curved all its points after them. */
  double[] nextCell(Shape shape) {
    if (shape == Shape.PYRAMID) {
      throw axes.get(0).scanner().error("discontinuous nodes on pyramids are not supported");
    }
    Lattice lattice = Lattice.of(shape, order);
    List<double[]> points = Stream.generate(this::nextPoint).limit(lattice.size()).toList();
    return Stream.concat(
            IntStream.range(0, shape.corners())
                .mapToObj(corner -> points.get(lattice.indexOf(lattice.stepsOfCorner(corner)))),
            order > 1 ? points.stream() : Stream.empty())
        .flatMapToDouble(DoubleStream::of)
        .toArray();
  }

  @Override
  public void close() {
    opened.forEach(MfemInput::close);
  }
}
