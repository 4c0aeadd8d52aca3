package org.cochain.internal.fem;

import java.util.Locale;

/** A space of the complex, named after its derivative. */
public enum Space {
  /** H1, with Lagrange elements. */
  GRAD,
  /** H(curl), with Nedelec elements. */
  CURL,
  /** H(div), with Raviart-Thomas elements. */
  DIV;

  /** The form degree, which is the dimension of the entities that carry the unknowns. */
  public int degree(int dimension) {
    return switch (this) {
      case GRAD -> 0;
      case CURL -> 1;
      case DIV -> dimension - 1;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
