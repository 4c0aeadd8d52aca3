package org.cochain.internal.fem;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * A problem of several fields, with the space, coefficients, source and conditions of a weak form.
 * Below, K is the matrix of alpha (du, dv), M a mass matrix, and D the derivative into the space of
 * u.
 *
 * @param omega the angular frequency of an eddy-current problem
 * @param moduli the material of a micromorphic one
 */
public record BlockForm(Kind kind, WeakForm data, double omega, Moduli moduli) {
  /** The problems. */
  public enum Kind {
    /**
     * -div(alpha grad p) = f, for the flux -alpha grad p and the pressure p, which is given on the
     * essential facets. The rest of the boundary has no flux.
     */
    DARCY,
    /** delta(alpha d u) + d(alpha delta u) = f, for sigma = alpha delta u and u. */
    HODGE,
    /** curl(alpha curl u) + grad p = f with div u = 0. */
    MAGNETOSTATICS,
    /** curl(alpha curl u) + i omega beta u = f, for the real and imaginary parts of u. */
    EDDY,
    /** See {@link Micromorphic}. */
    MICROMORPHIC,
    /** See {@link Stokes}. */
    STOKES;

    /**
     * Whether the form's space is that of the first field, and an essential value is one of the
     * second.
     */
    public boolean isOfFluxes() {
      return this == DARCY || this == STOKES;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public BlockForm {
    if (!(omega > 0 && Double.isFinite(omega))) {
      throw new BadInputException("omega must be positive and finite, not %s", omega);
    }
    if (kind != Kind.EDDY && !data.beta().equals(ByTag.everywhere(1.0))) {
      throw new BadInputException("the %s problem has no beta", kind);
    }
    boolean fits =
        switch (kind) {
          case DARCY, STOKES -> data.space() == Space.DIV;
          case HODGE -> data.space() != Space.GRAD;
          case MAGNETOSTATICS, MICROMORPHIC -> data.space() == Space.CURL;
          case EDDY -> true;
        };
    if (!fits) {
      throw new BadInputException(
          "the %s problem does not exist in the space %s", kind, data.space());
    }
  }

  public BlockForm(Kind kind, WeakForm data, double omega) {
    this(kind, data, omega, Moduli.UNIT);
  }

  public BlockForm withData(WeakForm changed) {
    return new BlockForm(kind, changed, omega, moduli);
  }

  /** Collective. */
  public BlockEquations assemble(DistributedMesh mesh) {
    return switch (kind) {
      case DARCY, HODGE -> new MixedForm(this, mesh).saddlePoint();
      case MAGNETOSTATICS -> gauged(data.elements(mesh));
      case EDDY -> eddyCurrents(data.elements(mesh));
      case MICROMORPHIC -> new Micromorphic(data, moduli, List.of()).assemble(mesh);
      case STOKES -> new Stokes(data, mesh).equations();
    };
  }

  /**
   * [K, M G; G'M, 0], in the norms K + t M and G'M G / t (Greif and Schoetzau, Numer. Linear
   * Algebra Appl. 14, 2007).
   */
  private BlockEquations gauged(FiniteElementSpace space) {
    DistributedMesh mesh = space.mesh();
    Coefficients c = Coefficients.of(data, mesh);
    EssentialConditions u = new EssentialConditions(space, data.essential(), data.boundaryValue());
    EssentialConditions multiplier =
        new EssentialConditions(space.potentials(), data.essential(), ByTag.everywhere(Field.ZERO));
    Assembly ofU = new Assembly(space);
    SparseMatrix mass = ofU.matrix(c.constant(0), c.constant(1));
    SparseMatrix stiffness = ofU.matrix(c.alpha(), c.constant(0));
    SparseMatrix laplacian =
        new Assembly(multiplier.space())
            .matrix(c.constant(1 / c.shift()), c.constant(1 / c.shift() / c.squaredDiameter()));
    return BlockEquations.of(
        new BlockEquations.Row(
            "u",
            u,
            stiffness,
            Matrices.sum(List.of(stiffness, mass.scaled(c.shift()))),
            1,
            data.load(ofU, mesh)),
        new BlockEquations.Row(
            "multiplier",
            multiplier,
            laplacian.scaled(0),
            laplacian,
            -1,
            Vector.zeros(laplacian.range())),
        MatrixProducts.of(mass, SpaceMaps.between(multiplier.space(), u.space())).transpose(),
        0);
  }

  /**
   * [K, -omega M; -omega M, -K], with beta in M. In the norm K + omega M its condition number is at
   * most the root of 2.
   */
  private BlockEquations eddyCurrents(FiniteElementSpace space) {
    DistributedMesh mesh = space.mesh();
    List<Double> beta = data.beta().byGroup(mesh.piece().info().regions());
    List<Double> zero = Collections.nCopies(beta.size(), 0.0);
    Assembly assembly = new Assembly(space);
    SparseMatrix stiffness =
        assembly.matrix(data.alphas(mesh, beta, "alpha and beta are both zero"), zero);
    SparseMatrix mass = assembly.matrix(zero, beta).scaled(omega);
    SparseMatrix norm = Matrices.sum(List.of(stiffness, mass));
    return BlockEquations.of(
        new BlockEquations.Row(
            "u_real",
            new EssentialConditions(space, data.essential(), data.boundaryValue()),
            stiffness,
            norm,
            1,
            data.load(assembly, mesh)),
        new BlockEquations.Row(
            "u_imaginary",
            new EssentialConditions(space, data.essential(), ByTag.everywhere(Field.ZERO)),
            stiffness.scaled(-1),
            norm,
            -1,
            Vector.zeros(norm.range())),
        mass.scaled(-1),
        0);
  }
}
