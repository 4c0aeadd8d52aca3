package org.cochain;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.solve.eigen.ModesFile;
import org.cochain.internal.solve.eigen.Pencil;

/** The result of an {@link Eigensolver}. All but {@link #localValues} is the same on every rank. */
public final class Modes {
  private final Pencil pencil;
  private final ModeSearch.Result found;
  private final Description solver;

  /** What a pair that the search found has turned out to be. Later releases may add more. */
  public enum Kind {
    /** A harmonic form, which has no energy. */
    HARMONIC,
    /** One of the modes. */
    TRUE,
    /** The derivative of a potential, to which the preconditioner {@code hodge} gives an energy. */
    AUXILIARY,
    /** A blend of the last two, where the search ends within a multiple eigenvalue. */
    MIXED
  }

  /** An eigenpair that the search found, without its vector. */
  public static final class Pair {
    private final Mode mode;

    private Pair(Mode mode) {
      this.mode = mode;
    }

    /** Returns whether it is a mode, or what else. */
    public Kind kind() {
      return Kind.valueOf(mode.kind().name());
    }

    /** Returns lambda. */
    public double eigenvalue() {
      return mode.eigenvalue();
    }

    /** Returns the residual that the tolerance bounds. */
    public double relativeResidual() {
      return mode.residual();
    }
  }

  Modes(Pencil pencil, ModeSearch.Result found, Description solver) {
    this.solver = solver;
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

  /**
   * Returns all pairs that were found: the modes, and those of other kinds among and below them.
   */
  public List<Pair> pairs() {
    return found.modes().stream().map(Pair::new).toList();
  }

  /** Returns the number of iterations done. */
  public int iterations() {
    return found.iterations();
  }

  /** Returns the largest residual among the modes, or NaN if none was found. */
  public double relativeResidual() {
    return found.ofKind(Mode.Kind.TRUE).stream()
        .mapToDouble(Mode::residual)
        .max()
        .orElse(Double.NaN);
  }

  /** Returns the number of unknowns on all ranks. */
  public long unknowns() {
    return pencil.system().unknowns();
  }

  /** Returns the solver tree, for people to read. Its form may change between releases. */
  public String solver() {
    return solver.toString();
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
