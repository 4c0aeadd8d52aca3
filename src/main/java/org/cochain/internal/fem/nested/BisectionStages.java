package org.cochain.internal.fem.nested;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.BisectionHistory;
import org.cochain.internal.mesh.refine.Genealogy;
import org.cochain.internal.precond.setup.Stage;

/**
 * The nested spaces of a bisected mesh, found from its vertices' history in O(N), with no mesh in
 * between. A vertex is the mean of its parents, and a Whitney form's unknown on a simplex is
 * alternating and linear in each vertex. So a row of the prolongation is the simplex expanded in
 * its vertices' parents, and the terms name the coarse simplices.
 *
 * <p>A level changes the simplices that touch a new vertex or a parent of one. All is collective.
 */
final class BisectionStages {
  /**
   * Levels that change little are grouped into one stage, which ends where the space has shrunk by
   * this factor. A W-cycle can then visit each stage twice at a linear cost.
   */
  private static final int SHRINKAGE = 3;

  private final Genealogy genealogy;
  private final Communicator communicator;
  private final int corners;

  /** The simplices of the level that the stages have come down to. */
  private Simplices simplices;

  private BisectionStages(Genealogy genealogy, DistributedMesh mesh, int degree) {
    this.genealogy = genealogy;
    communicator = mesh.communicator();
    corners = degree + 1;
    Simplices finest = new Simplices(corners);
    int[] simplex = new int[corners];
    IntToLongFunction label = genealogy::label;
    mesh.entities(degree)
        .forEachOwned(
            (unknown, cell, slot) -> {
              int[] ofCell = mesh.cells().shape(cell).cornersOf(degree, slot);
              Arrays.setAll(simplex, corner -> mesh.entities(0).of(cell, ofCell[corner]));
              Simplices.sort(simplex, label);
              finest.add(simplex);
            });
    simplices = finest;
  }

  /** From the fine mesh, whose derivatives are given, down to the coarse one. */
  static List<Stage> of(
      BisectionHistory history, List<SparseMatrix> derivatives, boolean byGeneration) {
    Genealogy genealogy = new Genealogy(history, byGeneration);
    Genealogy.Sizes sizes = genealogy.count();
    BisectionStages descent = new BisectionStages(genealogy, history.fine(), derivatives.size());
    List<Stage> stages = new ArrayList<>();
    for (int top = genealogy.top(); top > 0; ) {
      int bottom = top - 1;
      // Smoothing all of a level that mostly changes costs less than keeping the rest apart.
      if (!byGeneration && 2 * sizes.changed()[top] >= sizes.present()[top]) {
        stages.add(
            descent.whole(
                top,
                stages.isEmpty()
                    ? derivatives
                    : descent.derivativesInto(descent.simplices, simplex -> true)));
      } else {
        while (bottom > 0 && SHRINKAGE * sizes.present()[bottom] > sizes.present()[top]) {
          bottom--;
        }
        stages.add(descent.graded(top, bottom));
      }
      top = bottom;
    }
    stages.add(new Stage.Renumbering(descent.linkTo(history.coarse())));
    return stages;
  }

  private Stage whole(int level, List<SparseMatrix> derivatives) {
    Layout fine = layoutOf(simplices);
    SimplexRows prolongation = expand(simplices, level);
    simplices = new Simplices(corners);
    return new Stage.Whole(derivatives, toOneList(prolongation, fine, simplices));
  }

  /** The stage numbers its levels from {@code bottom}. */
  private Stage graded(int top, int bottom) {
    List<Simplices> lists =
        Stream.generate(() -> new Simplices(corners)).limit(top - bottom + 1L).toList();
    int[] levelOf = new int[simplices.size()];
    int[] simplex = new int[corners];
    for (int unknown = 0; unknown < levelOf.length; unknown++) {
      levelOf[unknown] = Math.max(0, lastChange(simplices.read(unknown, simplex), top) - bottom);
      lists.get(levelOf[unknown]).add(simplex);
    }
    Deque<SimplexRows> prolongations = new ArrayDeque<>();
    for (int level = top; level > bottom; level--) {
      int below = level - 1;
      prolongations.push(expand(lists.get(level - bottom), level));
      prolongations
          .element()
          .enlist(lists, coarse -> Math.max(0, lastChange(coarse, below) - bottom));
    }
    List<Layout> layouts = lists.stream().map(this::layoutOf).toList();
    List<Stage.Level> levels =
        new ArrayList<>(List.of(new Stage.Level(layouts.get(0), List.of(), Map.of())));
    for (int k = 1; k < lists.size(); k++) {
      int level = bottom + k;
      levels.add(
          new Stage.Level(
              layouts.get(k),
              derivativesInto(lists.get(k), side -> lastChange(side, level) == level),
              prolongations.pop().build(layouts.get(k), layouts)));
    }
    simplices = lists.get(0);
    return new Stage.Graded(levelOf, levels);
  }

  private int lastChange(int[] simplex, int upTo) {
    int last = 0;
    for (int vertex : simplex) {
      last = Math.max(last, genealogy.lastChange(vertex, upTo));
    }
    return last;
  }

  /** The rows of the prolongation into some simplices of a level. */
  private SimplexRows expand(Simplices fine, int level) {
    SimplexRows rows = new SimplexRows(genealogy, fine.size(), corners);
    int[] term = new int[corners];
    for (int simplex = 0; simplex < fine.size(); simplex++) {
      int born = 0;
      for (int corner = 0; corner < corners; corner++) {
        born |= genealogy.level(fine.vertex(simplex, corner)) == level ? 1 << corner : 0;
      }
      // Each subset of the new corners takes the second parents, and the rest take the first.
      for (int second = 0; second <= born; second++) {
        if ((second & ~born) == 0) {
          for (int corner = 0; corner < corners; corner++) {
            int vertex = fine.vertex(simplex, corner);
            term[corner] =
                (born >> corner & 1) == 0 ? vertex : genealogy.parent(vertex, second >> corner & 1);
          }
          rows.add(term, 1.0 / (1 << Integer.bitCount(born)));
        }
      }
      rows.endRow();
    }
    return rows;
  }

  /**
   * The incidences that lead from the vertices to some simplices, through the sides that pass a
   * test.
   */
  private List<SparseMatrix> derivativesInto(Simplices list, Predicate<int[]> isChanged) {
    if (list.corners() == 1) {
      return List.of();
    }
    int[] side = new int[list.corners() - 1];
    SimplexRows rows = new SimplexRows(genealogy, list.size(), side.length);
    for (int simplex = 0; simplex < list.size(); simplex++) {
      for (int omitted = 0; omitted < list.corners(); omitted++) {
        for (int corner = 0; corner < side.length; corner++) {
          side[corner] = list.vertex(simplex, corner < omitted ? corner : corner + 1);
        }
        if (isChanged.test(side)) {
          rows.add(side, omitted % 2 == 0 ? 1 : -1);
        }
      }
      rows.endRow();
    }
    Simplices sides = new Simplices(side.length);
    SparseMatrix derivative = toOneList(rows, layoutOf(list), sides);
    return Stream.concat(derivativesInto(sides, isChanged).stream(), Stream.of(derivative))
        .toList();
  }

  private SparseMatrix toOneList(SimplexRows rows, Layout range, Simplices list) {
    rows.enlist(List.of(list), simplex -> 0);
    Layout domain = layoutOf(list);
    SparseMatrix matrix = rows.build(range, List.of(domain)).get(0);
    return matrix == null ? Matrices.zero(range, domain) : matrix;
  }

  /** The map from a mesh's unknowns to the same simplices here. */
  private SparseMatrix linkTo(DistributedMesh mesh) {
    int degree = corners - 1;
    Layout unknowns = mesh.entities(degree).layout();
    Keys keys = new Keys();
    mesh.entities(degree)
        .forEachOwned(
            (unknown, cell, slot) ->
                keys.add(Arrays.copyOf(mesh.piece().key(cell, degree, slot), corners)));
    int[] signs = new int[simplices.size()];
    int[] simplex = new int[corners];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = Simplices.sort(simplices.read(i, simplex), genealogy::label);
      keys.add(IntStream.of(simplex).mapToLong(genealogy::label).toArray());
    }
    long[] numbers =
        KeyNumbering.of(communicator, keys)
            .combine(
                key -> key < unknowns.localSize() ? unknowns.first() + key : -1, Reduction.MAX);
    Layout rows = layoutOf(simplices);
    MatrixBuilder link = new MatrixBuilder(rows, unknowns, signs.length);
    for (int i = 0; i < signs.length; i++) {
      link.add(rows.first() + i, numbers[unknowns.localSize() + i], signs[i]);
    }
    return link.build();
  }

  private Layout layoutOf(Simplices list) {
    return Layout.ofLocalSize(communicator, list.size());
  }
}
