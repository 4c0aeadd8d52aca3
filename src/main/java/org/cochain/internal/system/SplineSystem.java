package org.cochain.internal.system;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.spline.SplineEquations;
import org.cochain.internal.fem.spline.SplineField;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.DiscreteSpace;

/** The system of a problem on splines, whose matrix is applied in Kronecker form. */
public record SplineSystem(SplineEquations equations, List<Vector> loads)
    implements DiscreteSystem {
  /**
   * The condition of the basis grows exponentially with the degree times the dimension. Beyond
   * this, CG breaks down.
   */
  private static final int RESOLVED = 42;

  /** Collective. */
  public static SplineSystem of(SplineBox box, WeakForm form) {
    SplineEquations equations = SplineEquations.of(box, form);
    return new SplineSystem(equations, List.of(equations.load()));
  }

  @Override
  public SplineMatrix matrix() {
    return equations.matrix();
  }

  @Override
  public SystemOperator newOperator() {
    return matrix();
  }

  @Override
  public SplineSystem withLoad(Vector load) {
    return new SplineSystem(equations, List.of(load));
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    return List.of(DiscreteSpace.unknown());
  }

  @Override
  public List<Integer> degrees() {
    return List.of(matrix().space().degree());
  }

  @Override
  public List<?> signature() {
    return matrix().space().signature();
  }

  /** The method for high degrees is not linear. */
  @Override
  public boolean fallsBackOnGmres() {
    return true;
  }

  @Override
  public List<String> warnings() {
    SplineBox box = matrix().space().box();
    int degree = box.axes().get(0).degree();
    return degree * box.dimension() <= RESOLVED
        ? List.of()
        : List.of(
            "B-splines of degree "
                + degree
                + " are dependent to within rounding, so the solve may break down; lower the"
                + " degree");
  }

  @Override
  public String place(int row) {
    return "unknown " + (layout().first() + row + 1);
  }

  @Override
  public Vector inFileOrder(Vector solution) {
    SplineField u = equations.field(solution);
    return u.space().tensors().stacked(u.coefficients());
  }

  @Override
  public void writeVtk(Path path, Vector solution, Map<String, double[]> onCells) {
    VtkFile.writeSpline(path, equations.field(solution), equations.kind().toString());
  }
}
