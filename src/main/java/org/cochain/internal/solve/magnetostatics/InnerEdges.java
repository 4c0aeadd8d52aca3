package org.cochain.internal.solve.magnetostatics;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * Gives a prolonged field the curl of a finer current, by changing it on the edges inside the
 * coarse faces and cells. These have no holes, so a few rounds of elimination finish, on all ranks
 * at once.
 */
final class InnerEdges {
  private final Vector field;

  /** 1 for each edge whose value is final. */
  private final Vector isKnown;

  private InnerEdges(Vector field, SparseMatrix prolongation) {
    this.field = field;
    isKnown = Vector.zeros(field.layout());
    Arrays.setAll(isKnown.values(), edge -> prolongation.local().length(edge) == 1 ? 1 : 0);
  }

  /**
   * Collective. Changes and returns the field, whose curl has the current's sum on each coarse
   * face.
   */
  static Vector completing(
      Vector field, SparseMatrix prolongation, DistributedMesh fine, Vector current) {
    InnerEdges edges = new InnerEdges(field, prolongation);
    SparseMatrix gradient = fine.incidence(1);
    SparseMatrix curl = fine.incidence(2);
    boolean hasProgressed = true;
    while (hasProgressed) {
      hasProgressed = edges.attachVertices(gradient) || edges.closeFaces(curl, current);
    }
    return field;
  }

  /** A vertex inside a coarse face or cell has a free gauge: one of its edges keeps its value. */
  private boolean attachVertices(SparseMatrix gradient) {
    double[] knownEdges =
        gradient
            .columns()
            .extend(gradient.columnSums((edge, vertex, sign) -> isKnown.values()[edge]));
    Csr ends = gradient.local();
    IntArrayList offered = new IntArrayList();
    LongArrayList loose = new LongArrayList();
    for (int edge = 0; edge < ends.rows(); edge++) {
      int first = ends.column()[ends.start()[edge]];
      int second = ends.column()[ends.start()[edge] + 1];
      if ((knownEdges[first] == 0) != (knownEdges[second] == 0)) {
        offered.add(edge);
        loose.add(gradient.columns().globalOf(knownEdges[first] == 0 ? first : second));
      }
    }
    long firstEdge = field.layout().first();
    long[] chosen =
        new IndexScatter(gradient.domain(), loose.toLongArray())
            .combine(i -> firstEdge + offered.getInt(i), Reduction.MAX);
    IntStream.range(0, chosen.length)
        .filter(i -> chosen[i] == firstEdge + offered.getInt(i))
        .forEach(i -> isKnown.values()[offered.getInt(i)] = 1);
    return field.layout().communicator().any(chosen.length > 0);
  }

  /** Each face with one unknown edge sets it. Where several do, they agree. */
  private boolean closeFaces(SparseMatrix curl, Vector current) {
    double[] known = curl.columns().extend(isKnown.values());
    SparseMatrix open = curl.mapAndDropZeros((face, edge, sign) -> known[edge] > 0 ? 0 : sign);
    Vector lack = Vector.zeros(current.layout());
    curl.residual(current, field, lack);
    double[] votes = open.columnSums((face, edge, sign) -> open.local().length(face) == 1 ? 1 : 0);
    double[] changes =
        open.columnSums(
            (face, edge, sign) -> open.local().length(face) == 1 ? sign * lack.values()[face] : 0);
    for (int edge = 0; edge < votes.length; edge++) {
      if (votes[edge] > 0) {
        field.values()[edge] += changes[edge] / votes[edge];
        isKnown.values()[edge] = 1;
      }
    }
    return field.layout().communicator().any(DoubleStream.of(votes).anyMatch(count -> count > 0));
  }
}
