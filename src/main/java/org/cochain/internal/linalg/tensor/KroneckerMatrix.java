package org.cochain.internal.linalg.tensor;

import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.linalg.LinearOperator;

/**
 * A matrix between tensor spaces, each of whose blocks is a sum of Kronecker products. It stores
 * only their factors.
 */
public record KroneckerMatrix(TensorSpace rows, TensorSpace columns, List<Term> terms) {
  /** A multiple of a product, in the block of two components. */
  public record Term(int row, int column, double weight, Kronecker product) {
    /** The entry on the diagonal at a point of the grid. */
    double diagonal(int i, int j, int k) {
      return weight * product.x().at(i, i) * product.y().at(j, j) * product.z().at(k, k);
    }

    /**
     * Adds the row of a point, given the global index at which each plane of the columns starts.
     */
    void addRow(int i, int j, int k, long[] planeStarts, Long2DoubleLinkedOpenHashMap sum) {
      Band x = product.x();
      for (int plane = product.z().first(k); plane < product.z().end(k); plane++) {
        for (int line = product.y().first(j); line < product.y().end(j); line++) {
          double factor = weight * product.z().at(k, plane) * product.y().at(j, line);
          for (int point = x.first(i); point < x.end(i); point++) {
            sum.addTo(
                planeStarts[plane] + (long) line * x.columns() + point, factor * x.at(i, point));
          }
        }
      }
    }
  }

  /** The block diagonal matrix with one product for each component. */
  public static KroneckerMatrix diagonal(
      TensorSpace rows, TensorSpace columns, List<Kronecker> products) {
    return new KroneckerMatrix(
        rows,
        columns,
        IntStream.range(0, products.size())
            .mapToObj(c -> new Term(c, c, 1, products.get(c)))
            .toList());
  }

  public KroneckerMatrix transpose() {
    return new KroneckerMatrix(
        columns,
        rows,
        terms.stream()
            .map(term -> new Term(term.column, term.row, term.weight, term.product.transpose()))
            .toList());
  }

  public KroneckerMatrix scaled(double factor) {
    return new KroneckerMatrix(
        rows,
        columns,
        terms.stream()
            .filter(term -> factor != 0)
            .map(term -> new Term(term.row, term.column, factor * term.weight, term.product))
            .toList());
  }

  public KroneckerMatrix plus(KroneckerMatrix other) {
    return new KroneckerMatrix(
        rows, columns, Stream.concat(terms.stream(), other.terms.stream()).toList());
  }

  public KroneckerMatrix times(KroneckerMatrix other) {
    List<Term> products = new ArrayList<>();
    for (Term left : terms) {
      for (Term right : other.terms) {
        if (left.column == right.row) {
          products.add(
              new Term(
                  left.row,
                  right.column,
                  left.weight * right.weight,
                  left.product.times(right.product)));
        }
      }
    }
    return new KroneckerMatrix(rows, other.columns, products);
  }

  /** This rank's part of the diagonal of a square matrix. */
  public double[] diagonal() {
    return rows.vector(
            (component, i, j, k) -> {
              double sum = 0;
              for (Term term : terms) {
                sum +=
                    term.row == component && term.column == component ? term.diagonal(i, j, k) : 0;
              }
              return sum;
            })
        .values();
  }

  /** Takes an entry's local row and global column. */
  public interface EntryVisitor {
    void visit(int row, long column, double value);
  }

  /** Shows this rank's entries, row by row, without storing them. */
  public void forEachEntry(EntryVisitor visitor) {
    long[][] planeStarts = columns.globalPlaneStarts();
    Long2DoubleLinkedOpenHashMap entries = new Long2DoubleLinkedOpenHashMap();
    rows.forEachPoint(
        (row, component, i, j, k) -> {
          for (Term term : terms) {
            if (term.row == component) {
              term.addRow(i, j, k, planeStarts[term.column], entries);
            }
          }
          entries.forEach((column, value) -> visitor.visit(row, column, value));
          entries.clear();
        });
  }

  /** Working space that is long enough for any of the products. */
  double[] scratch(ToIntFunction<Kronecker> length) {
    return new double[terms.stream().map(Term::product).mapToInt(length).max().orElse(0)];
  }

  /** Collective. For narrow factors: each rank reads a few planes of its neighbours. */
  public BandedOperator banded() {
    return new BandedOperator(this);
  }

  /** Collective. For full factors: the grids are transposed between the ranks. */
  public LinearOperator dense() {
    return new DenseOperator(this);
  }
}
