package org.cochain.internal.solver;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.spline.SplineEquations;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Vector;

/** The system of a problem on splines, whose matrix is applied in Kronecker form. */
public record SplineSystem(SplineEquations equations, List<Vector> loads)
    implements DiscreteSystem {
  /** Collective. */
  public static SplineSystem of(SplineBox box, WeakForm form) {
    SplineEquations equations = SplineEquations.of(box, form);
    return new SplineSystem(equations, List.of(equations.load()));
  }

  public SplineMatrix matrix() {
    return equations.matrix();
  }

  @Override
  public Layout layout() {
    return matrix().range();
  }

  @Override
  public SplineSystem withLoad(Vector load) {
    return new SplineSystem(equations, List.of(load));
  }

  @Override
  public AssembledSystem assembled(String purpose) {
    throw new BadInputException("%s needs a stored matrix, and splines have none", purpose);
  }
}
