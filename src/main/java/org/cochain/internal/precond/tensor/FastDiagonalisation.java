package org.cochain.internal.precond.tensor;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.SemidefiniteCholesky;
import org.cochain.internal.linalg.dense.SymmetricEigen;
import org.cochain.internal.linalg.tensor.Band;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioners;

/**
 * The inverse U Lambda^-1 U' of a sum of Kronecker products whose factors along each axis share
 * their eigenvectors (Lynch, Rice and Thomas, Numer. Math. 6, 1964). A zero eigenvalue is left out.
 */
public final class FastDiagonalisation extends Overwriting {
  /** The solutions of K u = lambda M u on one axis, with U'MU = I and the eigenvalues ascending. */
  public record Modes(double[] values, Band vectors) {
    /** M must be positive definite. */
    public static Modes of(Band stiffness, Band mass) {
      int size = mass.rows();
      Band root = inverseRoot(mass);
      SymmetricEigen eigen =
          SymmetricEigen.of(root.times(stiffness).times(root.transpose()).dense());
      Band rotation =
          Band.of(size, size, (row, i) -> System.arraycopy(eigen.vectors()[i], 0, row, 0, size));
      return new Modes(eigen.values(), rotation.times(root).transpose());
    }

    /** For K = 0. */
    public static Modes ofZero(Band mass) {
      return new Modes(new double[mass.rows()], inverseRoot(mass).transpose());
    }

    /** The Z with Z M Z' = I. */
    private static Band inverseRoot(Band mass) {
      int size = mass.rows();
      SemidefiniteCholesky factors = new SemidefiniteCholesky(mass.dense(), new double[size]);
      return Band.of(
          size, size, (row, i) -> System.arraycopy(factors.inverseRoot(i), 0, row, 0, i + 1));
    }
  }

  private final LinearOperator toModes;
  private final LinearOperator fromModes;
  private final double[] inverses;
  private final Vector amplitudes;
  private final String name;

  /** Collective. */
  public FastDiagonalisation(KroneckerMatrix vectors, Vector eigenvalues, String name) {
    super(vectors.rows().layout());
    this.name = name;
    toModes = vectors.transpose().dense();
    fromModes = vectors.dense();
    inverses = Preconditioners.invert(eigenvalues.values());
    amplitudes = Vector.zeros(eigenvalues.layout());
  }

  @Override
  public void apply(Vector r, Vector x) {
    toModes.apply(r, amplitudes);
    amplitudes.setProduct(inverses, amplitudes);
    fromModes.apply(amplitudes, x);
  }

  @Override
  public Description describe() {
    return Description.of(name);
  }
}
