package org.cochain.internal.fem.element;

/**
 * The polynomials of a space of forms of any degree.
 *
 * @param order of the first kind, the order of convergence in the natural norm, from 1; of the
 *     second kind, the polynomial degree
 * @param isSecondKind whether all polynomials up to the order are there, as in Nedelec's second
 *     kind and Brezzi-Douglas-Marini, or only those of the first kind and Raviart-Thomas
 * @param scalars the functions that the basis is made from, which do not change the space
 */
public record Polynomials(int order, boolean isSecondKind, Scalars scalars) {
  public static final Polynomials LOWEST = new Polynomials(1, false, Scalars.BERNSTEIN);

  /** The bases of scalar polynomials. */
  public enum Scalars {
    BERNSTEIN,
    /** With evenly spaced points. */
    LAGRANGE
  }

  /** Whether there is one unknown for each entity of the form's degree. */
  public boolean isLowest() {
    return order == 1 && !isSecondKind;
  }

  /** Those of the first kind with some order. */
  public Polynomials firstKind(int newOrder) {
    return new Polynomials(newOrder, false, scalars);
  }

  /**
   * Those of the space before this one in its complex, whose derivatives span the kernel of d in
   * this one.
   */
  public Polynomials ofPotentials() {
    return firstKind(isSecondKind ? order + 1 : order);
  }

  /** Those of a space that holds the derivatives. */
  public Polynomials ofDerivatives() {
    return firstKind(order);
  }
}
