package org.cochain.internal.studies.cohomology;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.studies.support.StudyMeshes;

/**
 * A solid of unit cubes along some curves, and the box of tetrahedra around it.
 *
 * @param cubes each by its lowest corner
 */
record VoxelSolid(Set<List<Integer>> cubes) {
  private static final int STEPS_ON_A_KNOT = 2000;

  /** Each line runs through the cubes at its points, and between them from face to face. */
  static VoxelSolid along(List<List<double[]>> lines) {
    Set<List<Integer>> cubes = new HashSet<>();
    for (List<double[]> line : lines) {
      int[] at = DoubleStream.of(line.get(0)).mapToInt(x -> (int) Math.round(x)).toArray();
      for (double[] point : line) {
        for (int axis = 0; axis < 3; axis++) {
          while (at[axis] != Math.round(point[axis])) {
            cubes.add(List.of(at[0], at[1], at[2]));
            at[axis] += at[axis] < point[axis] ? 1 : -1;
          }
        }
      }
      cubes.add(List.of(at[0], at[1], at[2]));
    }
    return new VoxelSolid(cubes);
  }

  static List<double[]> knot(DoubleFunction<double[]> curve) {
    return IntStream.rangeClosed(0, STEPS_ON_A_KNOT)
        .mapToObj(step -> curve.apply(2 * Math.PI * step / STEPS_ON_A_KNOT))
        .toList();
  }

  /** The rectangle about a centre that reaches so far along an axis, and so far along the next. */
  static List<double[]> rectangle(double[] centre, int axis, int first, int second) {
    List<double[]> corners = new ArrayList<>();
    for (int corner = 0; corner <= 4; corner++) {
      double[] x = centre.clone();
      x[axis] += corner % 4 < 2 ? first : -first;
      x[(axis + 1) % 3] += (corner + 1) % 4 < 2 ? second : -second;
      corners.add(x);
    }
    return corners;
  }

  /** Collective. The box that is two cubes wider all round, without the solid. */
  Hierarchy complement(Communicator world) {
    double[][] planes = new double[3][];
    for (int axis = 0; axis < 3; axis++) {
      int along = axis;
      IntSummaryStatistics reach =
          cubes.stream().mapToInt(cube -> cube.get(along)).summaryStatistics();
      planes[axis] =
          IntStream.rangeClosed(reach.getMin() - 2, reach.getMax() + 3).asDoubleStream().toArray();
    }
    return StudyMeshes.carved(
        world,
        "cube",
        planes,
        box ->
            !cubes.contains(
                IntStream.range(0, 3).mapToObj(axis -> (int) planes[axis][box[axis]]).toList()));
  }

  /**
   * The steps that stand for an edge of the solid's surface when that is pushed inside. They run
   * through the centres of cubes, and those of a cycle's edges join up.
   */
  List<double[]> pushedInside(double[] from, double[] to) {
    List<Integer> middle =
        around(from).stream().filter(around(to)::contains).findFirst().orElseThrow();
    List<List<Integer>> route = new ArrayList<>(path(around(from), middle));
    List<List<Integer>> onward = path(around(to), middle);
    Collections.reverse(onward);
    route.addAll(onward.subList(1, onward.size()));
    return route.stream().map(cube -> cube.stream().mapToDouble(x -> x + 0.5).toArray()).toList();
  }

  private List<List<Integer>> around(double[] vertex) {
    return IntStream.range(0, 8)
        .mapToObj(
            bits ->
                IntStream.range(0, 3)
                    .mapToObj(axis -> (int) vertex[axis] - (bits >> axis & 1))
                    .toList())
        .filter(cubes::contains)
        .toList();
  }

  /** From the first of some cubes to another of them, through shared faces. */
  private static List<List<Integer>> path(List<List<Integer>> among, List<Integer> goal) {
    Deque<List<List<Integer>>> open = new ArrayDeque<>(List.of(List.of(among.get(0))));
    while (true) {
      List<List<Integer>> path = open.removeFirst();
      List<Integer> last = path.get(path.size() - 1);
      if (last.equals(goal)) {
        return new ArrayList<>(path);
      }
      for (List<Integer> cube : among) {
        int steps =
            IntStream.range(0, 3).map(axis -> Math.abs(cube.get(axis) - last.get(axis))).sum();
        if (steps == 1 && !path.contains(cube)) {
          open.add(Stream.concat(path.stream(), Stream.of(cube)).toList());
        }
      }
    }
  }
}
