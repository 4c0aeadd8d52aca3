package org.cochain;

import java.nio.file.Path;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.solver.eigen.ModesFile;
import org.cochain.internal.solver.eigen.Pencil;

/** The result of an {@link Eigensolver}. All but {@link #localValues} is the same on every rank. */
public final class Modes {
  private final Pencil pencil;
  private final ModeSearch.Result found;

  Modes(Pencil pencil, ModeSearch.Result found) {
    this.pencil = pencil;
    this.found = found;
  }

  /** Returns whether all modes meet the tolerance, or are as exact as rounding allows. */
  public boolean converged() {
    return found.converged();
  }

  /** Returns the eigenvalues, ascending, each as often as its multiplicity. */
  public double[] eigenvalues() {
    return found.ofKind(Mode.Kind.TRUE).stream().mapToDouble(Mode::eigenvalue).toArray();
  }

  /** Returns the number of harmonic forms, which have no energy and are not among the modes. */
  public int harmonicForms() {
    return found.ofKind(Mode.Kind.HARMONIC).size();
  }

  /**
   * Returns a copy of this rank's entries of a mode, counted from 0, in the order of {@link
   * Solution#localValues}. The modes are orthonormal in the mass matrix.
   */
  public double[] localValues(int mode) {
    return found.ofKind(Mode.Kind.TRUE).get(mode).vector().values().clone();
  }

  /**
   * Collective. Writes {@code .mtx}, or for a problem on a mesh also {@code .vtu} or {@code .pvtu}.
   */
  public void write(Path file) {
    ModesFile.write(file, pencil, found);
  }
}
