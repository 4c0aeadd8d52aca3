package org.cochain.internal.fem;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.cochain.internal.fem.element.ReferenceElement;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.Selection;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.refine.Embedding;
import org.cochain.internal.mesh.refine.Lineage;

/**
 * Carries functions from a mesh to a finer one, or to the same one on other ranks: each fine
 * unknown is its functional applied to the coarse function. So prolongations commute with the
 * derivatives, also on pyramids, whose spaces are not nested.
 */
public final class Prolongation {
  private Prolongation() {}

  /** A coarse cell's unknowns by their global numbers, and the signs with which it sees them. */
  private record Parent(long[] unknowns, int[] signs) {
    static Parent of(DistributedMesh mesh, int degree, int cell) {
      Entities entities = mesh.entities(degree);
      int slots = mesh.cells().shape(cell).slots(degree);
      Parent parent = new Parent(new long[slots], new int[slots]);
      for (int slot = 0; slot < slots; slot++) {
        parent.unknowns[slot] = entities.halo().globalOf(entities.of(cell, slot));
        parent.signs[slot] = mesh.piece().sign(cell, degree, slot);
      }
      return parent;
    }
  }

  /** Collective. The matrix from the coarse forms of a degree to the fine ones. */
  public static SparseMatrix of(Lineage lineage, int degree) {
    DistributedMesh coarse = lineage.coarse();
    DistributedMesh fine = lineage.fine();
    Layout coarseCells = coarse.cellLayout();
    Long2ObjectOpenHashMap<Parent> foreign = foreignParents(lineage, degree);
    Map<Embedding, double[][]> tables = new HashMap<>();
    Layout rows = fine.entities(degree).layout();
    Numbering columns = new Numbering(coarse.entities(degree).layout());
    CsrBuilder matrix = new CsrBuilder(rows.localSize(), 2L * rows.localSize());
    fine.entities(degree)
        .forEachOwned(
            (unknown, cell, slot) -> {
              long number = lineage.parents()[cell];
              Parent parent =
                  coarseCells.owns(number)
                      ? Parent.of(coarse, degree, (int) (number - coarseCells.first()))
                      : foreign.get(number);
              double[] row =
                  tables
                      .computeIfAbsent(
                          lineage.embeddings()[cell],
                          embedding -> ReferenceElement.prolongation(embedding, degree))[slot];
              int sign = fine.piece().sign(cell, degree, slot);
              for (int j = 0; j < row.length; j++) {
                if (row[j] != 0) {
                  matrix.add(columns.localOf(parent.unknowns[j]), sign * parent.signs[j] * row[j]);
                }
              }
              matrix.endRow();
            });
    return SparseMatrix.of(rows, columns, matrix.build());
  }

  private static Long2ObjectOpenHashMap<Parent> foreignParents(Lineage lineage, int degree) {
    Layout cells = lineage.coarse().cellLayout();
    long[] numbers =
        LongOpenHashSet.toSet(
                Arrays.stream(lineage.parents()).filter(number -> !cells.owns(number)))
            .toLongArray();
    Long2ObjectOpenHashMap<Parent> parents = new Long2ObjectOpenHashMap<>();
    new Selection(cells, numbers)
        .fetch(
            (cell, out) -> {
              Parent parent = Parent.of(lineage.coarse(), degree, cell);
              out.putLongs(parent.unknowns).putInts(parent.signs);
            },
            (place, in) -> parents.put(numbers[place], new Parent(in.nextLongs(), in.nextInts())));
    return parents;
  }
}
