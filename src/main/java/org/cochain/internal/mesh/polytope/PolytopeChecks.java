package org.cochain.internal.mesh.polytope;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.Vectors;

/**
 * Refuses a polytope that is open, crosses itself or is flat, and turns the sides of any other
 * outwards.
 */
record PolytopeChecks(String source, Polytope cell) {
  /** A face that leaves its plane by more than this share of its diameter is cut into triangles. */
  private static final double MOST_WARP = 1e-4;

  /** An area or a volume below this share of the diameter's power is rounding error. */
  private static final double FLAT = 1e-14;

  static Polytope oriented(MeshInfo info, Polytope cell) {
    PolytopeChecks checks = new PolytopeChecks(info.source(), cell);
    return info.dimension() == 2 ? checks.polygon() : checks.polyhedron();
  }

  static BadInputException error(String source, Polytope cell, String fault) {
    return new BadInputException(
        "%s: cell %d, at %s, %s", source, cell.number(), place(cell.points()[0]), fault);
  }

  static String place(double[] x) {
    return DoubleStream.of(x)
        .mapToObj(value -> Float.toString((float) value))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private BadInputException error(String fault) {
    return error(source, cell, fault);
  }

  private String edge(int from, int to) {
    return "edge from " + place(cell.points()[from]) + " to " + place(cell.points()[to]);
  }

  private Polytope polygon() {
    requireSimple(cell.loop(), "");
    if (cell.volume() > 0) {
      return cell;
    }
    List<Polytope.Side> sides =
        new ArrayList<>(cell.sides().stream().map(Polytope.Side::reversed).toList());
    Collections.reverse(sides);
    return cell.withSides(sides);
  }

  private void requireSimple(int[] loop, String subject) {
    double[][] points = cell.points(loop);
    int[] at = Polygons.crossing(points).orElse(null);
    if (at != null) {
      String first = edge(loop[at[0]], loop[at[0] + 1]);
      String second = edge(loop[at[1]], loop[(at[1] + 1) % loop.length]);
      throw error(subject + "intersects itself: its " + first + " meets its " + second);
    }
    if (!(Vectors.norm(Polygons.areaNormal(points))
        > FLAT * Math.pow(Polygons.diameter(points), 2))) {
      throw error(subject + "has no area");
    }
  }

  private Polytope polyhedron() {
    cell.sides().forEach(side -> requireSimple(side.corners(), "has a face that "));
    Polytope plane =
        cell.withSides(alike().stream().flatMap(side -> planeParts(side).stream()).toList());
    double diameter = Polygons.diameter(cell.points());
    requireNoPiercing(plane, diameter);
    double volume = plane.volume();
    if (!(Math.abs(volume) > FLAT * Math.pow(diameter, 3))) {
      throw error("has no volume");
    }
    return volume > 0
        ? plane
        : plane.withSides(plane.sides().stream().map(Polytope.Side::reversed).toList());
  }

  /** The faces, turned so that the two at each edge run along it in opposite directions. */
  private List<Polytope.Side> alike() {
    Map<List<Integer>, List<Integer>> facesAt = facesAtEdges();
    Map<Integer, Polytope.Side> turned = new TreeMap<>(Map.of(0, cell.sides().get(0)));
    Deque<Integer> open = new ArrayDeque<>(List.of(0));
    while (!open.isEmpty()) {
      int face = open.remove();
      Polytope.Side side = Objects.requireNonNull(turned.get(face));
      for (int i = 0; i < side.corners().length; i++) {
        List<Integer> pair = Objects.requireNonNull(facesAt.get(edgeKey(side, i)));
        int other = pair.get(0) + pair.get(1) - face;
        Polytope.Side neighbour = turned.getOrDefault(other, cell.sides().get(other));
        boolean runsAlike = runs(neighbour, side.corners()[i], side.after(i));
        if (!turned.containsKey(other)) {
          turned.put(other, runsAlike ? neighbour.reversed() : neighbour);
          open.add(other);
        } else if (runsAlike) {
          throw error("intersects itself: its surface has only one side");
        }
      }
    }
    if (turned.size() < cell.sides().size()) {
      throw error("has faces that form more than one closed surface");
    }
    return List.copyOf(turned.values());
  }

  private static boolean runs(Polytope.Side side, int from, int to) {
    return Indices.any(
        side.corners().length, i -> side.corners()[i] == from && side.after(i) == to);
  }

  private static List<Integer> edgeKey(Polytope.Side side, int place) {
    return List.of(
        Math.min(side.corners()[place], side.after(place)),
        Math.max(side.corners()[place], side.after(place)));
  }

  private Map<List<Integer>, List<Integer>> facesAtEdges() {
    if (cell.sides().isEmpty()) {
      throw error("has no volume");
    }
    Map<List<Integer>, List<Integer>> facesAt = new LinkedHashMap<>();
    for (int face = 0; face < cell.sides().size(); face++) {
      Polytope.Side side = cell.sides().get(face);
      for (int i = 0; i < side.corners().length; i++) {
        facesAt.computeIfAbsent(edgeKey(side, i), key -> new ArrayList<>()).add(face);
      }
    }
    facesAt.forEach(
        (ends, faces) -> {
          if (faces.size() != 2) {
            String edge = edge(ends.get(0), ends.get(1));
            throw error(
                faces.size() == 1
                    ? "is open: its " + edge + " has only one face"
                    : "intersects itself: its " + edge + " has " + faces.size() + " faces");
          }
        });
    return facesAt;
  }

  /** Both cells of a face work on its agreed loop, and so cut it alike. */
  private List<Polytope.Side> planeParts(Polytope.Side side) {
    int[] loop = cell.agreed(side);
    if (loop.length == 3 || Polygons.warp(cell.points(loop)) <= MOST_WARP) {
      return List.of(side);
    }
    return triangles(loop).stream()
        .map(corners -> new Polytope.Side(corners, side.group()))
        .map(part -> cell.orientation(side) > 0 ? part : part.reversed())
        .toList();
  }

  private List<int[]> triangles(int[] loop) {
    return Polygons.triangles(cell.points(loop)).stream()
        .map(places -> IntStream.of(places).map(place -> loop[place]).toArray())
        .toList();
  }

  private void requireNoPiercing(Polytope plane, double diameter) {
    int[][] edges = plane.entities(1);
    for (Polytope.Side side : plane.sides()) {
      BitSet own = new BitSet();
      IntStream.of(side.corners()).forEach(own::set);
      double[][] loop = cell.points(side.corners());
      double margin = diameter * (Polygons.ON + 2 * Polygons.warp(loop));
      if (isSupporting(loop, margin)) {
        continue;
      }
      for (int[] triangle : triangles(side.corners())) {
        for (int[] edge : edges) {
          if (!own.get(edge[0])
              && !own.get(edge[1])
              && Polygons.pierces(
                  cell.points()[edge[0]], cell.points()[edge[1]], cell.points(triangle), margin)) {
            throw error(
                "intersects itself: its "
                    + edge(edge[0], edge[1])
                    + " passes through one of its faces");
          }
        }
      }
    }
  }

  /** Whether the whole cell lies on one side of a face, as it does if it is convex. */
  private boolean isSupporting(double[][] face, double margin) {
    double[] normal = Polygons.areaNormal(face);
    DoubleSummaryStatistics heights =
        Stream.of(cell.points())
            .mapToDouble(x -> Vectors.dot(normal, Vectors.minus(x, face[0])))
            .summaryStatistics();
    return Math.min(-heights.getMin(), heights.getMax()) <= margin * Vectors.norm(normal);
  }
}
