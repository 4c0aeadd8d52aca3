package org.cochain.internal.precond;

import java.util.Optional;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.LinearOperator;

/**
 * A symmetric matrix to be solved with, whether or not its entries are stored. The solver and the
 * compositions need only its products, its diagonal and the status of its rows. A method that needs
 * more asks for it, and refuses an operator that lacks it.
 */
public interface SystemOperator extends LinearOperator {
  /**
   * A + t W, for a positive definite W and a t that is small enough to tell the kernel of A.
   *
   * @param accuracy the relative residual to which it has to be solved for that
   */
  record Regularised(SystemOperator sum, LinearOperator shift, double accuracy) {}

  /** This rank's part, which the caller must not change. */
  double[] diagonal();

  RowStatus status();

  /** The form for iterating. What holds only this lets the rest of the operator be freed. */
  default LinearOperator packed() {
    return this;
  }

  /** The form whose residual is the most accurate, by which a solution is judged. */
  default LinearOperator exact() {
    return this;
  }

  /** Collective. The operator in which no free row refers to a fixed unknown. */
  default SystemOperator withoutFixedColumns() {
    return this;
  }

  /** Collective. Nothing if the operator is known to have no kernel. */
  default Optional<Regularised> regularised() {
    return entries().map(DiagonalShift::of);
  }

  /** Collective. The number of entries that it keeps, on all ranks. */
  default long storedEntries() {
    return 0;
  }

  /** Collective. The matrix with its entries, if they can be had. */
  Optional<StoredMatrix> entries();

  /** Collective. The same for a purpose that cannot do without, which a refusal names. */
  default StoredMatrix entriesFor(String purpose) {
    return entries()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s needs a stored matrix, and %s have none", purpose, kind()));
  }

  /** What a refusal calls operators like this one, if they have no entries. */
  default String kind() {
    return "matrix-free operators";
  }

  /** The methods that such a refusal recommends. */
  default String suitableMethods() {
    return "auto, jacobi, chebyshev";
  }

  /** Collective. So many sweeps of Gauss-Seidel, if the operator has its own way to do them. */
  default Optional<Smoother> gaussSeidel(int sweeps) {
    return Optional.empty();
  }

  /** The auxiliary problems of Hiptmair-Xu, if it discretises and solves them by itself. */
  default Optional<Splitting> splitting() {
    return Optional.empty();
  }

  /** What a sum of Kronecker products offers in place of its entries. */
  default Optional<TensorForm> tensorForm() {
    return Optional.empty();
  }
}
