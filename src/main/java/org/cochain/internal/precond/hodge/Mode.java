package org.cochain.internal.precond.hodge;

import java.util.Locale;
import org.cochain.internal.linalg.Vector;

/**
 * An eigenpair of a stiffness matrix with a penalty on its kernel.
 *
 * @param vector of length 1 in the mass matrix
 * @param residual relative, in the norm of the inverse of the mass matrix's diagonal
 */
public record Mode(Kind kind, double eigenvalue, Vector vector, double residual) {
  /** The types 0 to 3 of Lu's Table 2. */
  public enum Kind {
    /** Neither the stiffness nor the penalty sees it. */
    HARMONIC,
    /** The stiffness alone sees it. */
    TRUE,
    /** Its energy is all in the penalty: it is the derivative of a potential. */
    AUXILIARY,
    /** It has energy in both terms, since the block ends within a multiple eigenvalue. */
    MIXED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
