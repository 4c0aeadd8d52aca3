package org.cochain.internal.studies.support;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.Lanczos;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.DeRhamSystem;

/**
 * A matrix with a preconditioner, to be measured as Xu, Chen and Nochetto's theorems ask. All is
 * collective.
 */
public record Trial(SparseMatrix matrix, Preconditioner preconditioner) {
  public static final double REDUCTION = 1e-8;

  /** CG stops on the 2-norm, so it has to run on until the other norm has fallen too. */
  private static final StoppingRule BEYOND = new StoppingRule(1e-11, 500);

  private static final int LANCZOS_STEPS = 120;

  public static Trial of(DeRhamSystem system, String spec) {
    return new Trial(
        system.matrix(), new PreparedSolver(system, Methods.parse(spec)).preconditioner());
  }

  public static Trial of(Hierarchy meshes, WeakForm form, String spec) {
    return of(DeRhamSystem.assemble(meshes, form), spec);
  }

  public long freeUnknowns() {
    return Math.round(free().dot(free()));
  }

  /**
   * The steps in which CG reduces the root of r'B r by 1e-8, for a random solution; -1 if it does
   * not.
   */
  public int steps() {
    return steps(matrix.times(random(1))).preconditioned;
  }

  /** The steps that reduce the root of r'B r, and the 2-norm of the updated residual r. */
  public record Steps(int preconditioned, int plain) {}

  /** As {@link #steps()}, for a given load. */
  public Steps steps(Vector load) {
    DoubleArrayList energies = new DoubleArrayList();
    DoubleArrayList squares = new DoubleArrayList();
    LinearOperator watched =
        LinearOperator.of(
            matrix.range(),
            (r, z) -> {
              preconditioner.apply(r, z);
              energies.add(r.dot(z));
              squares.add(r.dot(r));
            });
    Solves.by(new ConjugateGradient(matrix, matrix, watched), load, BEYOND);
    return new Steps(firstReduced(energies), firstReduced(squares));
  }

  private static int firstReduced(DoubleArrayList squares) {
    return IntStream.range(0, squares.size())
        .filter(step -> squares.getDouble(step) <= REDUCTION * REDUCTION * squares.getDouble(0))
        .findFirst()
        .orElse(-1);
  }

  /** Those of B A on the free unknowns, ascending. The outer ones have converged. */
  public double[] eigenvalues() {
    Vector start = random(1);
    start.setProduct(
        Arrays.stream(matrix.diagonal()).map(entry -> 1 / Math.sqrt(entry)).toArray(), start);
    return Lanczos.ritzValues(matrix, preconditioner, start, LANCZOS_STEPS);
  }

  public double condition() {
    double[] eigenvalues = eigenvalues();
    return eigenvalues[eigenvalues.length - 1] / eigenvalues[0];
  }

  /** The difference between x'B y and y'B x, relative to x'B x. */
  public double asymmetry() {
    Vector x = random(1);
    Vector y = random(2);
    return Math.abs(x.dot(preconditioner.times(y)) - y.dot(preconditioner.times(x)))
        / x.dot(preconditioner.times(x));
  }

  private Vector random(long seed) {
    Vector x = Vector.random(matrix.range(), seed);
    x.setProduct(free().values(), x);
    return x;
  }

  private Vector free() {
    boolean[] isFixed = matrix.uncoupledRows();
    return Vector.wrap(
        matrix.range(),
        IntStream.range(0, isFixed.length).mapToDouble(row -> isFixed[row] ? 0 : 1).toArray());
  }
}
