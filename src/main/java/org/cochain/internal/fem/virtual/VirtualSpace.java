package org.cochain.internal.fem.virtual;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.polytope.PolytopeEntities;
import org.cochain.internal.mesh.polytope.PolytopeMesh;

/**
 * The virtual elements of one degree on a mesh. What returns a matrix, a vector or a space is
 * collective.
 *
 * @param isRotated whether edges in the plane carry fluxes
 */
public record VirtualSpace(
    PolytopeMesh mesh, int degree, boolean isRotated, PolytopeEntities entities) {
  public static VirtualSpace of(PolytopeMesh mesh, Space space) {
    int degree = space.degree(mesh.dimension());
    return new VirtualSpace(mesh, degree, space == Space.DIV && degree == 1, mesh.entities(degree));
  }

  public VirtualSpace ofDegree(int other) {
    return new VirtualSpace(mesh, other, false, mesh.entities(other));
  }

  public Layout layout() {
    return entities.layout();
  }

  public boolean isDiscontinuous() {
    return degree == mesh.dimension();
  }

  /** The number of components of a function's values. */
  public int components() {
    return components(degree);
  }

  public int derivativeComponents() {
    return components(degree + 1);
  }

  private int components(int ofDegree) {
    return ofDegree == 0 || ofDegree == mesh.dimension() ? 1 : mesh.dimension();
  }

  /** The name of the derivative. */
  public Space kind() {
    return degree == 0 ? Space.GRAD : degree == 1 && !isRotated ? Space.CURL : Space.DIV;
  }

  VirtualElement element(int cell) {
    return new VirtualElement(new CellGeometry(mesh.cells().get(cell)), degree, isRotated);
  }

  /** The matrix of alpha (du, dv) + beta (u, v), with the coefficients by group. */
  public SparseMatrix matrix(List<Double> alpha, List<Double> beta) {
    MatrixBuilder builder =
        new MatrixBuilder(
            layout(),
            layout(),
            Stream.of(entities.ofCell()).mapToLong(own -> (long) own.length * own.length).sum());
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      int group = mesh.cells().get(cell).group();
      double[][] local = element(cell).matrix(alpha.get(group), beta.get(group));
      int[] own = entities.ofCell()[cell];
      for (int i = 0; i < own.length; i++) {
        for (int j = 0; j < own.length; j++) {
          builder.add(
              entities.halo().globalOf(own[i]),
              entities.halo().globalOf(own[j]),
              local[Math.max(i, j)][Math.min(i, j)]);
        }
      }
    }
    return builder.build();
  }

  /** The signed incidence of the entities of one degree less in these. */
  public SparseMatrix incidence() {
    PolytopeEntities lower = mesh.entities(degree - 1);
    MatrixBuilder builder =
        new MatrixBuilder(layout(), lower.layout(), 2L * degree * layout().localSize());
    BitSet isDone = new BitSet();
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      double[][] signs = new CellGeometry(mesh.cells().get(cell)).incidence(degree - 1);
      for (int i = 0; i < signs.length; i++) {
        int row = entities.ofCell()[cell][i];
        if (row < layout().localSize() && !isDone.get(row)) {
          double[] own = signs[i];
          for (int j : Indices.where(own.length, entity -> own[entity] != 0)) {
            long column = lower.halo().globalOf(lower.ofCell()[cell][j]);
            builder.add(layout().first() + row, column, own[j]);
          }
          isDone.set(row);
        }
      }
    }
    return builder.build();
  }

  /** None for vertices, G for edges, and G then C for faces. */
  public List<SparseMatrix> derivatives() {
    return IntStream.rangeClosed(1, isDiscontinuous() ? 0 : degree)
        .mapToObj(k -> ofDegree(k).incidence())
        .toList();
  }

  /**
   * The gradient along the short edges of thin cells, with a row for each cell that has one;
   * nothing if none has.
   */
  public Optional<SparseMatrix> shortEdges() {
    PolytopeEntities vertices = mesh.entities(0);
    List<int[]> ends = new ArrayList<>();
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      int[] own = vertices.ofCell()[cell];
      for (int[] edge : mesh.cells().get(cell).edgesAcross()) {
        ends.add(new int[] {own[edge[0]], own[edge[1]]});
      }
    }
    Layout rows = Layout.ofLocalSize(mesh.communicator(), ends.size());
    MatrixBuilder builder = new MatrixBuilder(rows, vertices.layout(), 2L * ends.size());
    for (int edge = 0; edge < ends.size(); edge++) {
      builder.add(rows.first() + edge, vertices.halo().globalOf(ends.get(edge)[0]), -1);
      builder.add(rows.first() + edge, vertices.halo().globalOf(ends.get(edge)[1]), 1);
    }
    return rows.globalSize() == 0 ? Optional.empty() : Optional.of(builder.build());
  }

  /** The load (f, v), with the source by group. */
  public Vector load(List<Field> source) {
    return sum(
        cell ->
            element(cell).load(source.get(mesh.cells().get(cell).group()).padded(components())));
  }

  /** The unknowns of a field, below the last degree. */
  public Vector interpolate(Field field) {
    return new Walls(mesh, (cell, side) -> true).interpolate(this, ByTag.everywhere(field));
  }

  /** The load (g, dv). */
  Vector derivativeLoad(Field g) {
    return sum(
        cell -> {
          VirtualElement element = element(cell);
          double[] ofNext = element.next().load(g.padded(derivativeComponents()));
          return DenseRows.combination(ofNext, element.derivative());
        });
  }

  /**
   * Sums the cells' terms for their unknowns. The terms may come from a user's function, and so be
   * refused.
   */
  Vector sum(IntFunction<double[]> ofCell) {
    double[] sums = new double[entities.halo().size()];
    mesh.communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < mesh.cells().size(); cell++) {
                double[] terms = ofCell.apply(cell);
                for (int i = 0; i < terms.length; i++) {
                  sums[entities.ofCell()[cell][i]] += terms[i];
                }
              }
            });
    return Vector.sum(entities.halo(), sums);
  }

  /** Where one of this rank's unknowns is, for a message. */
  public String place(int row) {
    IntPredicate hasRow = c -> IntStream.of(entities.ofCell()[c]).anyMatch(own -> own == row);
    int cell = Indices.next(0, mesh.cells().size(), hasRow);
    return "cell " + mesh.cells().get(cell).number() + " of " + mesh.info().source();
  }
}
