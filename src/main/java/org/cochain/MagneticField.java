package org.cochain;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.solve.magnetostatics.Magnetostatics;
import org.cochain.internal.system.output.SolutionFile;

/**
 * The result of a {@link ScalarPotential}: the field H, and a harmonic field for each hole of the
 * domain. The harmonic fields are orthonormal in the product (mu u, v), and H is orthogonal to
 * them. All but the local values is the same on every rank.
 */
public final class MagneticField {
  private final DistributedMesh mesh;
  private final Magnetostatics solved;
  private final double energy;

  /** Collective. */
  MagneticField(DistributedMesh mesh, Magnetostatics solved) {
    this.mesh = mesh;
    this.solved = solved;
    energy = solved.energy();
  }

  /** Returns whether all nodal solves meet the tolerance. */
  public boolean converged() {
    return solved.converged();
  }

  /** Returns the most iterations that a nodal solve took. */
  public int iterations() {
    return solved.solves().stream().mapToInt(KrylovResult::iterations).max().orElseThrow();
  }

  /** Returns the largest relative residual of the nodal solves. */
  public double relativeResidual() {
    return solved.solves().stream().mapToDouble(KrylovResult::relativeResidual).max().orElseThrow();
  }

  /** Returns the number of unknowns in a nodal solve, which is that of the vertices. */
  public long unknowns() {
    return mesh.entities(0).layout().globalSize();
  }

  /** Returns half the integral of mu H.H. */
  public double energy() {
    return energy;
  }

  /** Returns the number of harmonic fields, which is the first Betti number. */
  public int harmonicForms() {
    return solved.harmonic().size();
  }

  /**
   * Returns a copy of the integrals of H along this rank's edges, in the order of the unknowns of
   * {@link Problem#curl} on the same mesh.
   */
  public double[] localValues() {
    return solved.field().values().clone();
  }

  /** Returns the same of a harmonic field, counted from 0. */
  public double[] localHarmonicValues(int field) {
    return solved.harmonic().get(field).values().clone();
  }

  /** Returns the tree of the nodal solver, for people to read. Its form may change. */
  public String solver() {
    return solved.solver().toString();
  }

  /**
   * Collective. Writes {@code H}, {@code harmonic_1} and so on: as the columns of an {@code .mtx}
   * file, or as the fields of a {@code .vtu} or {@code .pvtu} file.
   */
  public void write(Path file) {
    Map<String, Vector> named = new LinkedHashMap<>(Map.of("H", solved.field()));
    solved.harmonic().forEach(field -> named.put("harmonic_" + named.size(), field));
    SolutionFile.write(file, FiniteElementSpace.of(mesh, Space.CURL), named);
  }
}
