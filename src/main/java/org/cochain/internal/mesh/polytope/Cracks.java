package org.cochain.internal.mesh.polytope;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.mesh.Vectors;

/**
 * Looks for cells whose common side only one of them divides. Such sides count as outer ones, and
 * face each other at a vertex.
 */
final class Cracks {
  /** Two unit normals are opposite if their sum is shorter than this. */
  private static final double OPPOSITE = 1e-5;

  private record Wall(long cell, double[] normal) {
    boolean faces(Wall other) {
      return Vectors.norm(Vectors.plus(normal, other.normal)) < OPPOSITE;
    }
  }

  private Cracks() {}

  /** Collective. */
  static Optional<String> warning(PolytopeMesh mesh) {
    Map<Long, List<Wall>> atVertex = new HashMap<>();
    mesh.communicator()
        .exchange(wallsToVertices(mesh))
        .forEachRecord(
            in -> {
              List<Wall> walls = atVertex.computeIfAbsent(in.nextLong(), key -> new ArrayList<>());
              long cell = in.nextLong();
              double[] normal = {in.nextDouble(), in.nextDouble(), in.nextDouble()};
              walls.add(new Wall(cell, normal));
            });
    LongStream own = atVertex.values().stream().flatMap(Cracks::facing).mapToLong(Wall::cell);
    long first = mesh.communicator().allReduce(own.min().orElse(Long.MAX_VALUE), Reduction.MIN);
    return first == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(
            mesh.info().source()
                + ": cell "
                + first
                + " touches another without sharing a side, so there is a boundary between them; a"
                + " hanging vertex must be a corner of all cells that it lies on");
  }

  private static Stream<Wall> facing(List<Wall> walls) {
    return walls.stream().filter(wall -> walls.stream().anyMatch(wall::faces));
  }

  private static Outbox wallsToVertices(PolytopeMesh mesh) {
    PolytopeEntities vertices = mesh.entities(0);
    Outbox outbox = new Outbox();
    for (int index = 0; index < mesh.cells().size(); index++) {
      Polytope cell = mesh.cells().get(index);
      for (int side = 0; side < cell.sides().size(); side++) {
        if (mesh.isOuter(index, side)) {
          double[] normal = cell.normal(cell.sides().get(side));
          Vectors.scale(1 / Vectors.norm(normal), normal);
          for (int corner : cell.sides().get(side).corners()) {
            MessageWriter out =
                outbox.to(vertices.halo().ownerOf(vertices.ofCell()[index][corner]));
            out.put(cell.labels()[corner]).put(cell.number());
            DoubleStream.of(normal).forEach(out::putDouble);
          }
        }
      }
    }
    return outbox;
  }
}
