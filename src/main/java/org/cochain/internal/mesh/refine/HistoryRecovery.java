package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Halo;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.Vectors;

/**
 * Coarsens a triangle mesh that was made by bisection and has lost its history. A vertex can go
 * when four triangles meet there, or two on the boundary, and it is the midpoint of two neighbours
 * (Xu, Chen and Nochetto, Theorem 10). Its label must be above theirs, as it is when a program
 * appends new vertices, and no tag may be lost. On any other mesh the result is nested too, but
 * hardly coarser.
 */
public final class HistoryRecovery {
  /** A midpoint may be off by this share of its edge, since files round coordinates. */
  private static final double TOLERANCE = 1e-6;

  /** An edge from the vertex in question, with its tags and the groups of the cells beside it. */
  private record Spoke(
      long label, double[] vector, Set<Integer> boundaries, List<Integer> regions) {
    boolean isNeedless() {
      return boundaries.isEmpty() && regions.size() == 2 && regions.get(0).equals(regions.get(1));
    }

    boolean continues(Spoke other) {
      return Vectors.norm(Vectors.plus(vector, other.vector)) <= TOLERANCE * Vectors.norm(vector)
          && boundaries.equals(other.boundaries);
    }
  }

  private final DistributedMesh mesh;
  private final Entities vertices;

  private HistoryRecovery(DistributedMesh mesh) {
    this.mesh = mesh;
    vertices = mesh.entities(0);
  }

  /** Collective. Undoes the bisections that can be undone now. */
  public static Lineage of(DistributedMesh mesh) {
    Bisection.requireSimplices(mesh);
    if (mesh.dimension() != 2) {
      throw new BadInputException(
          "%s: a history can be recovered in two dimensions only", mesh.piece().info().source());
    }
    HistoryRecovery recovery = new HistoryRecovery(mesh);
    Int2ObjectOpenHashMap<VertexRemoval.Parents> removed = recovery.candidates();
    recovery.keepApart(removed);
    return VertexRemoval.of(mesh, removed);
  }

  private Int2ObjectOpenHashMap<VertexRemoval.Parents> candidates() {
    Int2ObjectOpenHashMap<Map<Long, Spoke>> stars = gatherStars();
    Int2ObjectOpenHashMap<VertexRemoval.Parents> candidates = new Int2ObjectOpenHashMap<>();
    vertices.forEachOwned(
        (vertex, cell, corner) ->
            parentsAmong(
                    List.copyOf(stars.getOrDefault(vertex, Map.of()).values()),
                    mesh.piece().label(cell, corner))
                .ifPresent(parents -> candidates.put(vertex, parents)));
    Halo halo = vertices.halo();
    halo.sendToGhosts(
            (vertex, out) -> {
              VertexRemoval.Parents parents = candidates.get(vertex);
              if (parents != null) {
                out.put(halo.globalOf(vertex)).put(parents.first()).put(parents.second());
              }
            })
        .forEachRecord(
            in ->
                candidates.put(
                    halo.localOf(in.nextLong()),
                    new VertexRemoval.Parents(in.nextLong(), in.nextLong())));
    return candidates;
  }

  /** The spokes, by ascending label, of each owned vertex that has two or four cells. */
  private Int2ObjectOpenHashMap<Map<Long, Spoke>> gatherStars() {
    double[] cellsAround = vertices.countCells();
    Outbox outbox = new Outbox();
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (int corner = 0; corner < 3; corner++) {
        int vertex = vertices.of(cell, corner);
        if (cellsAround[vertex] == 2 || cellsAround[vertex] == 4) {
          writeSpoke(cell, corner, (corner + 1) % 3, outbox);
          writeSpoke(cell, corner, (corner + 2) % 3, outbox);
        }
      }
    }
    Int2ObjectOpenHashMap<Map<Long, Spoke>> stars = new Int2ObjectOpenHashMap<>();
    mesh.communicator()
        .exchange(outbox)
        .forEachRecord(
            in -> {
              Map<Long, Spoke> star =
                  stars.computeIfAbsent(
                      vertices.halo().localOf(in.nextLong()), (int vertex) -> new TreeMap<>());
              long label = in.nextLong();
              double[] vector = {in.nextDouble(), in.nextDouble(), 0};
              Spoke spoke =
                  star.computeIfAbsent(
                      label, key -> new Spoke(label, vector, new HashSet<>(), new ArrayList<>()));
              IntStream.of(in.nextInts()).forEach(spoke.boundaries::add);
              spoke.regions.add(in.nextInt());
            });
    return stars;
  }

  private void writeSpoke(int cell, int from, int to, Outbox outbox) {
    Cells cells = mesh.cells();
    long vertex = vertices.halo().globalOf(vertices.of(cell, from));
    double[] vector = new double[3];
    mesh.piece().nodes().vector(cells.node(cell, from), cells.node(cell, to), vector);
    outbox
        .to(vertices.halo().ownerOf(vertices.of(cell, from)))
        .put(vertex)
        .put(mesh.piece().label(cell, to))
        .putDouble(vector[0])
        .putDouble(vector[1])
        .putInts(SideTag.groupsOn(3 - from - to, cells.sideTags(cell)).toArray())
        .put(cells.group(cell));
  }

  /**
   * At the centre of a parallelogram either diagonal would do; the oldest vertex is on the true
   * one.
   */
  private static Optional<VertexRemoval.Parents> parentsAmong(List<Spoke> star, long label) {
    int sides = star.stream().mapToInt(spoke -> spoke.regions.size()).sum();
    if (star.size() != (sides == 4 ? 3 : 4)) {
      return Optional.empty();
    }
    for (int a = 0; a < star.size(); a++) {
      for (int b = a + 1; b < star.size() && star.get(b).label < label; b++) {
        List<Spoke> others = new ArrayList<>(star);
        others.remove(b);
        others.remove(a);
        if (star.get(a).continues(star.get(b)) && others.stream().allMatch(Spoke::isNeedless)) {
          return Optional.of(new VertexRemoval.Parents(star.get(a).label, star.get(b).label));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * No cell may lose two vertices at once, so the one with the lower label waits for the next step.
   */
  private void keepApart(Int2ObjectOpenHashMap<VertexRemoval.Parents> candidates) {
    double[] objections = new double[vertices.halo().size()];
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (int[] edge : Shape.TRIANGLE.entities(1)) {
        if (candidates.containsKey(vertices.of(cell, edge[0]))
            && candidates.containsKey(vertices.of(cell, edge[1]))) {
          boolean isAscending =
              mesh.piece().label(cell, edge[0]) < mesh.piece().label(cell, edge[1]);
          objections[vertices.of(cell, edge[isAscending ? 0 : 1])]++;
        }
      }
    }
    vertices.halo().total(objections);
    candidates.keySet().removeIf((int vertex) -> objections[vertex] > 0);
  }
}
