package org.cochain.internal.mesh;

import java.util.Arrays;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;

/**
 * Numbers the entities of one degree, given those of the degree below. An entity is its highest
 * vertex, the apex, joined to the side opposite, the base. So the entities are the entries of a
 * sparse matrix with a row for each apex and a column for each base, and summing the ranks' shares
 * of that matrix both removes repeats and gives each entity to the owner of its apex.
 */
final class EntityNumbering {
  private final Entities vertices;
  private final Entities bases;
  private final int[][] corners;
  private final int[][] sides;
  private final int degree;
  private final int[] ofCells;

  private EntityNumbering(int degree, Entities vertices, Entities bases) {
    int dimension = vertices.perCell() - 1;
    this.vertices = vertices;
    this.bases = bases;
    this.degree = degree;
    corners = Simplex.entities(dimension, degree);
    sides = Simplex.sides(dimension, degree);
    ofCells = new int[vertices.ofCells().length / vertices.perCell() * corners.length];
  }

  /** Collective. Each cell's vertices must be in ascending global order. */
  static Entities of(int degree, Entities vertices, Entities bases) {
    return new EntityNumbering(degree, vertices, bases).number();
  }

  private Entities number() {
    Csr seen = listLocalEntities();
    Csr share = new Csr(seen.start(), seen.column().clone(), seen.value());
    SparseMatrix all =
        SparseMatrix.sum(
            Numbering.extending(vertices.halo()), Numbering.extending(bases.halo()), share);
    Layout layout = Layout.ofLocalSize(vertices.layout().communicator(), all.local().entries());
    SparseMatrix numbers = all.withValues(Vector.of(layout, global -> (double) global).values());
    Numbering baseColumns = Numbering.extending(numbers.columns());
    Csr numberOf = numbers.extendedRows(vertices.halo(), baseColumns);
    long[] global = new long[seen.entries()];
    for (int apex = 0; apex < seen.rows(); apex++) {
      for (int k = seen.start()[apex]; k < seen.start()[apex + 1]; k++) {
        int base = baseColumns.localOf(bases.halo().globalOf(seen.column()[k]));
        global[k] = (long) numberOf.value()[numberOf.find(apex, base)];
      }
    }
    Halo halo =
        new Halo(layout, Arrays.stream(global).filter(g -> !layout.owns(g)).sorted().toArray());
    Arrays.setAll(ofCells, i -> halo.localOf(global[ofCells[i]]));
    return new Entities(halo, corners.length, ofCells);
  }

  /** Returns this rank's share of the matrix, and sets ofCells to positions in it. */
  private Csr listLocalEntities() {
    Occurrences around = Occurrences.of(vertices.ofCells(), vertices.halo().size());
    CsrBuilder entities = new CsrBuilder(vertices.halo().size(), 2L * bases.halo().size());
    int[] entityOnBase = new int[bases.halo().size()];
    Arrays.fill(entityOnBase, -1);
    int count = 0;
    for (int apex = 0; apex < vertices.halo().size(); apex++) {
      int firstOfApex = count;
      for (int k = around.start()[apex]; k < around.start()[apex + 1]; k++) {
        int cell = around.positions()[k] / vertices.perCell();
        int corner = around.positions()[k] % vertices.perCell();
        for (int e = 0; e < corners.length; e++) {
          if (corners[e][degree] == corner) {
            int base = bases.of(cell, sides[e][degree]);
            if (entityOnBase[base] < firstOfApex) {
              entityOnBase[base] = count++;
              entities.add(base, 1);
            }
            ofCells[cell * corners.length + e] = entityOnBase[base];
          }
        }
      }
      entities.endRow();
    }
    return entities.build();
  }
}
