package org.cochain.internal.problem.estimate;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Embedding;
import org.cochain.internal.mesh.refine.Lineage;

/**
 * Carries functions of any order to a bisected mesh, whose cells may have changed ranks. All is
 * collective.
 */
public final class Inheritance {
  private final Lineage lineage;
  private final Map<Integer, SparseMatrix> prolongations = new HashMap<>();

  public Inheritance(Lineage lineage) {
    this.lineage = lineage;
  }

  /** The prolongation of the lowest-order forms of a degree. */
  public SparseMatrix prolongation(int degree) {
    return prolongations.computeIfAbsent(degree, key -> Prolongation.of(lineage, key));
  }

  /**
   * The same function in the fine space. On a curved cell beyond the lowest order, it is only
   * close.
   */
  public Vector carry(DiscreteField field, FiniteElementSpace fine) {
    return fine.polynomials().isLowest()
        ? prolongation(fine.degree()).times(field.unknowns())
        : interpolate(field, fine);
  }

  /**
   * Each child gets its parent's polynomial, which needs no knowledge of how the parent is
   * oriented.
   */
  private Vector interpolate(DiscreteField field, FiniteElementSpace fine) {
    CellCalculus parent = new CellCalculus(lineage.coarse().piece(), fine.polynomials().order());
    CellPolynomials polynomials = parent.polynomials();
    long[] parents = LongStream.of(lineage.parents()).distinct().toArray();
    Long2ObjectOpenHashMap<double[][]> ofParent = new Long2ObjectOpenHashMap<>();
    new IndexScatter(lineage.coarse().cellLayout(), parents)
        .fetch(
            (cell, out) -> {
              parent.moveTo(cell);
              Stream.of(parent.sample(field).value().coefficients(polynomials))
                  .flatMapToDouble(DoubleStream::of)
                  .forEach(out::putDouble);
            },
            (place, in) -> {
              double[][] coefficients = new double[fine.components()][polynomials.lattice().size()];
              Stream.of(coefficients)
                  .forEach(component -> Arrays.setAll(component, i -> in.nextDouble()));
              ofParent.put(parents[place], coefficients);
            });
    Map<Embedding, double[][]> restrictions = new HashMap<>();
    Map<Sample, double[]> bases = new HashMap<>();
    Element element = fine.element();
    double[] value = new double[3];
    return fine.interpolateByCell(
        element,
        cell -> {
          double[][] restriction =
              restrictions.computeIfAbsent(
                  lineage.embeddings()[cell], embedding -> restriction(embedding, polynomials));
          double[][] own =
              Stream.of(ofParent.get(lineage.parents()[cell]))
                  .map(component -> DenseRows.combination(component, restriction))
                  .toArray(double[][]::new);
          return x -> {
            double[] basis =
                bases.computeIfAbsent(
                    element.point(), point -> polynomials.lattice().polynomials(point.point(), -1));
            Arrays.setAll(value, c -> c < own.length ? DenseRows.dot(own[c], basis) : 0);
            return value;
          };
        });
  }

  /** For each of the parent's polynomials, its coefficients on the child. */
  private static double[][] restriction(Embedding embedding, CellPolynomials polynomials) {
    double[][] values = new double[polynomials.lattice().size()][polynomials.points().size()];
    for (int point = 0; point < polynomials.points().size(); point++) {
      double[] inParent = embedding.locate(polynomials.points().get(point).hats());
      double[] basis = polynomials.lattice().polynomials(inParent, -1);
      for (int i = 0; i < basis.length; i++) {
        values[i][point] = basis[i];
      }
    }
    return Stream.of(values).map(polynomials::project).toArray(double[][]::new);
  }
}
