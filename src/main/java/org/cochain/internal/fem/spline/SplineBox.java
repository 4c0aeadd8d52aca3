package org.cochain.internal.fem.spline;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Sides;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.box.BoxMesh;

/**
 * A rectangle or a box, with the knots along each of its axes. It has the tags of a built-in mesh.
 */
public record SplineBox(Communicator communicator, List<Knots> axes) {
  static final Tags REGIONS = Tags.named("region", List.of("domain"));

  private static final Pattern NAME =
      Pattern.compile("(square|quadsquare|cube|hexcube):0*([1-9]\\d{0,8})");

  public static SplineBox of(Communicator communicator, int degree, List<double[]> knots) {
    if (knots.size() != 2 && knots.size() != 3) {
      throw new BadInputException("splines need the knots along 2 or 3 axes, not %d", knots.size());
    }
    return of(communicator, knots.size(), axis -> Knots.of(degree, knots.get(axis), name(axis)));
  }

  /** Takes a name such as {@code cube:16}. */
  public static SplineBox named(Communicator communicator, int degree, String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw new BadInputException(
          "splines need square:N or cube:N with a positive N, or their knots, and not %s", name);
    }
    int cells = Integer.parseInt(parts.group(2));
    return of(
        communicator,
        parts.group(1).endsWith("cube") ? 3 : 2,
        axis -> Knots.uniform(degree, cells, name(axis)));
  }

  private static SplineBox of(Communicator communicator, int dimension, IntFunction<Knots> knots) {
    return new SplineBox(communicator, IntStream.range(0, dimension).mapToObj(knots).toList());
  }

  static char name(int axis) {
    return "xyz".charAt(axis);
  }

  public int dimension() {
    return axes.size();
  }

  public long cells() {
    return axes.stream().mapToLong(knots -> knots.breaks().length - 1).reduce(1, (a, b) -> a * b);
  }

  /** Halves the cells so many times. */
  public SplineBox refined(int times) {
    if (times < 0) {
      throw new BadInputException(
          "the number of refinements must not be negative, but is %d", times);
    }
    return times == 0
        ? this
        : of(communicator, dimension(), axis -> axes.get(axis).halved(name(axis)))
            .refined(times - 1);
  }

  /** Multiplies the coordinates by one factor, or by one for each axis. */
  public SplineBox scaled(double[] factors) {
    double[] byAxis = MeshPiece.factorsByAxis(factors, dimension());
    return of(communicator, dimension(), axis -> axes.get(axis).scaled(byAxis[axis], name(axis)));
  }

  public BoundingBox bounds() {
    BoundingBox box = new BoundingBox(new double[3], new double[3]);
    for (int axis = 0; axis < dimension(); axis++) {
      box.low()[axis] = axes.get(axis).low();
      box.high()[axis] = axes.get(axis).high();
    }
    return box;
  }

  /** Group 2 a is the low side of axis a, and the next one its high side. */
  Tags sides() {
    return Tags.named("boundary", BoxMesh.SIDES.subList(0, 2 * dimension()));
  }

  /** The sides that have any of some tags. */
  BitSet sides(List<String> tags) {
    BitSet chosen = Sides.groups(sides(), tags);
    if (tags.contains(WeakForm.OUTER)) {
      chosen.set(0, 2 * dimension());
    }
    return chosen;
  }
}
