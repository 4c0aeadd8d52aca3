package org.cochain.internal.mesh.polytope;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.mesh.Vectors;

/**
 * A polygon or a polyhedron that carries its own corners. In a {@link PolytopeMesh} its sides run
 * anticlockwise as seen from outside, and a polygon's follow one another.
 *
 * @param number its place in its source, from 0
 * @param group that of its region
 * @param labels name each corner's vertex on all ranks
 */
public record Polytope(long number, int group, long[] labels, double[][] points, List<Side> sides) {
  /** The group of a side without a tag. */
  public static final int UNTAGGED = -1;

  /** A cell is thin if its volume over its largest side is below this share of its diameter. */
  private static final double THIN = 0.04;

  /** An edge of a polygon or a face of a polyhedron, with the group of its tag. */
  public record Side(int[] corners, int group) {
    Side reversed() {
      return new Side(
          IntStream.range(0, corners.length).map(i -> corners[corners.length - 1 - i]).toArray(),
          group);
    }

    /** The corner that follows the one at a place. */
    public int after(int place) {
      return corners[(place + 1) % corners.length];
    }
  }

  /** A vertex with its label. */
  public record Corner(long label, double[] point) {}

  /**
   * Takes a polygon's one loop, or a polyhedron's loop for each face. A corner that repeats the one
   * before is dropped, and so is a face that has collapsed.
   */
  public static Polytope of(long number, int group, int dimension, List<List<Corner>> loops) {
    Map<Long, Integer> places = new HashMap<>();
    List<Corner> corners = new ArrayList<>();
    List<Side> sides = new ArrayList<>();
    for (List<Corner> loop : loops) {
      IntArrayList indices = new IntArrayList();
      for (int i = 0; i < loop.size(); i++) {
        Corner corner = loop.get(i);
        if (places.putIfAbsent(corner.label, corners.size()) == null) {
          corners.add(corner);
        }
        if (corner.label != loop.get((i + 1) % loop.size()).label) {
          indices.add(places.getOrDefault(corner.label, 0).intValue());
        }
      }
      Side whole = new Side(indices.toIntArray(), UNTAGGED);
      if (dimension == 2) {
        IntStream.range(0, indices.size())
            .forEach(
                i -> sides.add(new Side(new int[] {whole.corners[i], whole.after(i)}, UNTAGGED)));
      } else if (indices.size() > 2) {
        sides.add(whole);
      }
    }
    return new Polytope(
        number,
        group,
        corners.stream().mapToLong(Corner::label).toArray(),
        corners.stream().map(Corner::point).toArray(double[][]::new),
        sides);
  }

  /** Valid only once the cell has passed its checks. */
  public int dimension() {
    return sides.get(0).corners.length == 2 ? 2 : 3;
  }

  /** The corners of a polygon in their order. */
  public int[] loop() {
    return sides.stream().mapToInt(side -> side.corners[0]).toArray();
  }

  public double[][] points(int[] corners) {
    double[][] chosen = new double[corners.length][];
    for (int i = 0; i < corners.length; i++) {
      chosen[i] = points[corners[i]];
    }
    return chosen;
  }

  /** What names an entity on all ranks: its labels, ascending. */
  long[] key(int[] corners) {
    long[] key = new long[corners.length];
    Arrays.setAll(key, i -> labels[corners[i]]);
    Arrays.sort(key);
    return key;
  }

  /**
   * 1 if a side runs as all its cells agree that it should, and -1 if not: from its lowest label
   * towards the lower neighbour.
   */
  public int orientation(Side side) {
    int first = lowest(side);
    int before =
        side.corners.length == 2 ? side.corners[0] : side.after(first + side.corners.length - 2);
    return (side.corners.length == 2 ? first == 0 : labels[side.after(first)] < labels[before])
        ? 1
        : -1;
  }

  /** The corners of a side in that direction, from the lowest label on. */
  public int[] agreed(Side side) {
    int first = lowest(side);
    int step = orientation(side);
    int[] corners = new int[side.corners.length];
    Arrays.setAll(corners, i -> side.corners[Math.floorMod(first + step * i, corners.length)]);
    return corners;
  }

  private int lowest(Side side) {
    int first = 0;
    for (int i = 1; i < side.corners.length; i++) {
      first = labels[side.corners[i]] < labels[side.corners[first]] ? i : first;
    }
    return first;
  }

  /**
   * The corners of each vertex, edge or face of a degree below the cell's, in their agreed
   * direction. Sides keep their order.
   */
  public int[][] entities(int degree) {
    if (degree == 0) {
      return IntStream.range(0, labels.length)
          .mapToObj(corner -> new int[] {corner})
          .toArray(int[][]::new);
    }
    if (degree == dimension() - 1) {
      return sides.stream().map(this::agreed).toArray(int[][]::new);
    }
    List<int[]> edges = new ArrayList<>();
    for (Side side : sides) {
      for (int i = 0; i < side.corners.length; i++) {
        // Of an edge's two faces, one runs along it.
        if (labels[side.corners[i]] < labels[side.after(i)]) {
          edges.add(new int[] {side.corners[i], side.after(i)});
        }
      }
    }
    return edges.toArray(int[][]::new);
  }

  /** A side's length or area times its outward normal. */
  public double[] normal(Side side) {
    if (side.corners.length > 2) {
      return Polygons.areaNormal(points(side.corners));
    }
    double[] normal = Vectors.minus(points[side.corners[1]], points[side.corners[0]]);
    Vectors.turnClockwise(normal);
    return normal;
  }

  /** The area or volume, which is negative if the sides run the wrong way. */
  public double volume() {
    return sides.stream()
            .mapToDouble(
                side ->
                    Vectors.dot(
                        normal(side),
                        Vectors.minus(Polygons.centroid(points(side.corners)), points[0])))
            .sum()
        / dimension();
  }

  /** The short edges of a thin cell, and none of any other. */
  public List<int[]> edgesAcross() {
    double diameter = Polygons.diameter(points);
    double largestSide =
        sides.stream().mapToDouble(side -> Vectors.norm(normal(side))).max().orElseThrow();
    if (volume() / largestSide > THIN * diameter) {
      return List.of();
    }
    return Stream.of(entities(1))
        .filter(edge -> Polygons.diameter(points(edge)) < 2 * THIN * diameter)
        .toList();
  }

  Polytope moved(UnaryOperator<double[]> move) {
    double[][] moved = Stream.of(points).map(move).toArray(double[][]::new);
    return new Polytope(number, group, labels, moved, sides);
  }

  Polytope withSides(List<Side> others) {
    return new Polytope(number, group, labels, points, others);
  }

  void write(MessageWriter out) {
    out.put(number).put(group).putLongs(labels).put(sides.size());
    Stream.of(points).flatMapToDouble(DoubleStream::of).forEach(out::putDouble);
    sides.forEach(side -> out.putInts(side.corners).put(side.group));
  }

  static Polytope read(Message in) {
    long number = in.nextLong();
    int group = in.nextInt();
    long[] labels = in.nextLongs();
    Side[] sides = new Side[in.nextInt()];
    double[][] points = new double[labels.length][];
    Arrays.setAll(
        points, corner -> new double[] {in.nextDouble(), in.nextDouble(), in.nextDouble()});
    Arrays.setAll(sides, side -> new Side(in.nextInts(), in.nextInt()));
    return new Polytope(number, group, labels, points, List.of(sides));
  }
}
