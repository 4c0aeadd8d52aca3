package org.cochain.internal.solver;

import java.util.List;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Vector;

/** A symmetric system A x = b, with one or more right-hand sides, whether or not A is stored. */
public sealed interface DiscreteSystem permits AssembledSystem, SplineSystem {
  Layout layout();

  List<Vector> loads();

  /** The same system with one other right-hand side. */
  DiscreteSystem withLoad(Vector load);

  /** This system, for a purpose that needs the entries of A, which a refusal names. */
  AssembledSystem assembled(String purpose);

  /** S v, where A is stored as S A S and b as S b, so that x is S times the stored solution. */
  default Vector scaled(Vector v) {
    return v;
  }

  /** The first right-hand side. */
  default Vector rhs() {
    return loads().get(0);
  }

  default Communicator communicator() {
    return layout().communicator();
  }

  default long unknowns() {
    return layout().globalSize();
  }
}
