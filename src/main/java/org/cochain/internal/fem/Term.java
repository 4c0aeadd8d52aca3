package org.cochain.internal.fem;

/** One summand c (L u, L v) of a bilinear form, with a coefficient c and an operator L. */
public record Term(Operator operator, Coefficient coefficient) {
  /** What is applied to u and v. */
  public enum Operator {
    DERIVATIVE,
    IDENTITY
  }

  /** c (du, dv). */
  public static Term stiffness(Coefficient c) {
    return new Term(Operator.DERIVATIVE, c);
  }

  /** c (u, v). */
  public static Term mass(Coefficient c) {
    return new Term(Operator.IDENTITY, c);
  }
}
