package org.cochain.internal.system.input;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The sources of the interpolations of nodal vector fields, which describe a space of any order.
 * Each is a matrix for each axis, or one whose columns run through the axes for each node, as hypre
 * has it.
 *
 * @param own into the matrix's unknowns
 * @param edges for face unknowns, into the columns of the curl
 */
record InterpolationSources(List<MatrixSource> own, List<MatrixSource> edges) {
  boolean isGiven() {
    return !own.isEmpty() || !edges.isEmpty();
  }

  /** Takes the matrix, and G or G and C. */
  void requireFit(MatrixSource a, List<MatrixSource> maps) {
    if (maps.isEmpty()) {
      throw new BadInputException(
          "a nodal interpolation is of use only with the discrete gradient; give it too");
    }
    if (own.isEmpty() || edges.isEmpty() == (maps.size() == 2)) {
      throw new BadInputException(
          "edge unknowns take one nodal interpolation (%s); face unknowns take that, and one into"
              + " the edges' space (%s)",
          Remedy.INTERPOLATION, Remedy.EDGE_INTERPOLATION);
    }
    int axes = requireAxes(own, a, maps.get(0));
    if (maps.size() == 2 && (axes != 3 || requireAxes(edges, maps.get(0), maps.get(0)) != 3)) {
      throw new BadInputException(
          "%s: the interpolations of face unknowns must have three axes", own.get(0).name());
    }
  }

  private static int requireAxes(
      List<MatrixSource> files, MatrixSource target, MatrixSource gradient) {
    long nodes = gradient.columns();
    long axes = files.size() == 1 && nodes > 0 ? files.get(0).columns() / nodes : files.size();
    for (MatrixSource file : files) {
      if (axes < 2
          || axes > 3
          || file.rows() != target.rows()
          || file.columns() != nodes * axes / files.size()) {
        throw new BadInputException(
            "%s is %d x %d, but an interpolation needs the %d rows of %s, and for each of 2 or 3"
                + " axes the %d columns of %s",
            file.name(),
            file.rows(),
            file.columns(),
            target.rows(),
            target.name(),
            nodes,
            gradient.name());
      }
    }
    return (int) axes;
  }

  /** Collective. For each derivative, the interpolation into its rows, axis by axis. */
  List<List<SparseMatrix>> read(List<SparseMatrix> derivatives) {
    return IntStream.range(0, isGiven() ? derivatives.size() : 0)
        .mapToObj(
            k ->
                read(
                    k == derivatives.size() - 1 ? own : edges,
                    derivatives.get(k).range(),
                    derivatives.get(0).domain()))
        .toList();
  }

  private static List<SparseMatrix> read(List<MatrixSource> files, Layout rows, Layout nodes) {
    if (files.size() > 1) {
      return files.stream().map(file -> file.read(rows, nodes)).toList();
    }
    long axes = files.get(0).columns() / nodes.globalSize();
    SparseMatrix all =
        files.get(0).read(rows, Layout.ofLocalSize(rows.communicator(), axes * nodes.localSize()));
    List<SparseMatrix> components = new ArrayList<>();
    for (int axis = 0; axis < axes; axis++) {
      MatrixBuilder ofAxis = new MatrixBuilder(all.domain(), nodes, nodes.localSize());
      for (long node = nodes.first(); nodes.owns(node); node++) {
        ofAxis.add(axes * node + axis, node, 1);
      }
      components.add(MatrixProducts.of(all, ofAxis.build()));
    }
    return components;
  }
}
