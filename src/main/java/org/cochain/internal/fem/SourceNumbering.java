package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Simplex;

/**
 * Puts a function's unknowns in an order that the mesh's source alone decides. An entity is named
 * by its vertices' labels, ascending; these orient it, and entities are sorted by them.
 */
public final class SourceNumbering {
  private record Unknown(long[] labels, double value) {}

  private SourceNumbering() {}

  /** Collective. */
  public static Vector reorder(DiscreteField field) {
    DistributedMesh mesh = field.space().mesh();
    Communicator communicator = mesh.communicator();
    Entities entities = field.space().unknowns();
    int[][] corners = Simplex.entities(mesh.dimension(), field.space().degree());
    Entities vertices = mesh.entities(0);
    long highest =
        communicator.allReduce(
            IntStream.range(0, vertices.halo().size()).mapToLong(mesh::label).max().orElse(0),
            Reduction.MAX);
    Outbox outbox = new Outbox();
    BitSet sent = new BitSet();
    for (int position = 0; position < entities.ofCells().length; position++) {
      int entity = entities.ofCells()[position];
      if (!sent.get(entity)) {
        sent.set(entity);
        int cell = position / entities.perCell();
        long[] labels =
            Arrays.stream(corners[position % entities.perCell()])
                .mapToLong(corner -> mesh.label(vertices.of(cell, corner)))
                .toArray();
        double value = parity(labels) * field.coefficient(entity);
        Arrays.sort(labels);
        MessageWriter out = outbox.to((int) (labels[0] / (highest / communicator.size() + 1)));
        Arrays.stream(labels).forEach(out::put);
        out.putDouble(value);
      }
    }
    // A set, because every rank that has an entity sends it.
    Set<Unknown> sorted = new TreeSet<>((a, b) -> Arrays.compare(a.labels, b.labels));
    communicator
        .exchange(outbox)
        .forEachRecord(
            in -> {
              long[] labels = new long[corners[0].length];
              Arrays.setAll(labels, i -> in.nextLong());
              sorted.add(new Unknown(labels, in.nextDouble()));
            });
    return Vector.wrap(
        Layout.ofLocalSize(communicator, sorted.size()),
        sorted.stream().mapToDouble(Unknown::value).toArray());
  }

  /** The sign of the permutation that sorts the labels. */
  private static int parity(long[] labels) {
    int sign = 1;
    for (int i = 0; i < labels.length; i++) {
      for (int j = 0; j < i; j++) {
        sign *= labels[j] > labels[i] ? -1 : 1;
      }
    }
    return sign;
  }
}
