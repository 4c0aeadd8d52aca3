package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.BoundingBox;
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
    MICROMORPHIC;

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
          case DARCY -> data.space() == Space.DIV;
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

  /** Collective. */
  public BlockEquations assemble(DistributedMesh mesh) {
    if (kind == Kind.MICROMORPHIC) {
      return new Micromorphic(data, moduli, List.of()).assemble(mesh);
    }
    FiniteElementSpace space = data.elements(mesh);
    if (kind == Kind.EDDY) {
      return eddyCurrents(space);
    }
    Coefficients coefficients =
        new Coefficients(
            mesh,
            data.alphas(
                mesh,
                Collections.nCopies(mesh.piece().info().regions().groups().length, 0.0),
                "alpha is zero"));
    if (kind == Kind.DARCY) {

      PressureConditions boundary =
          new PressureConditions(space, data.essential(), data.boundaryValue());
      return mixed(
          List.of("flux", "pressure"),
          boundary.noFlux(),
          boundary.load(),
          EssentialConditions.zeroOn(space.next(), new BitSet()),
          coefficients);
    }
    EssentialConditions u = new EssentialConditions(space, data.essential(), data.boundaryValue());
    EssentialConditions potential =
        new EssentialConditions(space.potentials(), data.essential(), ByTag.everywhere(Field.ZERO));
    return kind == Kind.HODGE
        ? mixed(
            List.of("sigma", "u"),
            potential,
            Vector.zeros(potential.values().layout()),
            u,
            coefficients)
        : gauged(u, potential, coefficients);
  }

  /**
   * Alpha by group, and a shift t below the lowest nonzero eigenvalue, which gives the norms their
   * units.
   */
  private record Coefficients(List<Double> alpha, double squaredDiameter, double shift) {
    Coefficients(DistributedMesh mesh, List<Double> alpha) {
      this(alpha, squaredDiameter(mesh), least(mesh, alpha) / squaredDiameter(mesh));
    }

    private static double squaredDiameter(DistributedMesh mesh) {
      BoundingBox box = mesh.piece().boundingBox();
      return IntStream.range(0, 3).mapToDouble(axis -> box.extent(axis) * box.extent(axis)).sum();
    }

    private static double least(DistributedMesh mesh, List<Double> alpha) {
      return mesh.communicator()
          .allReduce(
              IntStream.range(0, mesh.cells().size())
                  .mapToDouble(cell -> alpha.get(mesh.cells().group(cell)))
                  .min()
                  .orElse(Double.POSITIVE_INFINITY),
              Reduction.MIN);
    }

    List<Double> constant(double value) {
      return Collections.nCopies(alpha.size(), value);
    }
  }

  /**
   * [-M / alpha, D'M; M D, K], in the norms M / alpha + D'M D / t and K + t M (Arnold, Falk and
   * Winther, Acta Numerica 15, 2006).
   */
  private BlockEquations mixed(
      List<String> names,
      EssentialConditions sigma,
      Vector sigmaLoad,
      EssentialConditions u,
      Coefficients c) {
    Assembly ofSigma = new Assembly(sigma.space());
    Assembly ofU = new Assembly(u.space());
    DistributedMesh mesh = u.space().mesh();
    boolean isLast = u.space().isLast();
    List<Double> inverse = c.alpha.stream().map(alpha -> 1 / alpha).toList();
    SparseMatrix mass = ofU.matrix(c.constant(0), c.constant(1));
    SparseMatrix stiffness = isLast ? mass.scaled(0) : ofU.matrix(c.alpha, c.constant(0));
    SparseMatrix coupling = MatrixProducts.of(mass, SpaceMaps.between(sigma.space(), u.space()));
    Vector load =
        isLast && data.source() == null ? Vector.zeros(mass.range()) : data.load(ofU, mesh);
    if (data.source() == null) {
      // Like the other part of the default load, a derivative is orthogonal to the harmonic forms.
      load.add(
          1,
          coupling.times(
              sigma.zeroed(
                  sigma
                      .space()
                      .interpolate(WeakForm.smoothPotential(mesh.piece().boundingBox())))));
    }
    return BlockEquations.of(
        new BlockEquations.Row(
            names.get(0),
            sigma,
            ofSigma.matrix(c.constant(0), inverse).scaled(-1),
            ofSigma.matrix(c.constant(1 / c.shift), inverse),
            -1,
            sigmaLoad),
        new BlockEquations.Row(
            names.get(1),
            u,
            stiffness,
            Matrices.sum(List.of(stiffness, mass.scaled(c.shift))),
            1,
            load),
        coupling,
        isLast ? 0 : 1);
  }

  /**
   * [K, M G; G'M, 0], in the norms K + t M and G'M G / t (Greif and Schoetzau, Numer. Linear
   * Algebra Appl. 14, 2007).
   */
  private BlockEquations gauged(
      EssentialConditions u, EssentialConditions multiplier, Coefficients c) {
    Assembly ofU = new Assembly(u.space());
    DistributedMesh mesh = u.space().mesh();
    SparseMatrix mass = ofU.matrix(c.constant(0), c.constant(1));
    SparseMatrix stiffness = ofU.matrix(c.alpha, c.constant(0));
    SparseMatrix laplacian =
        new Assembly(multiplier.space())
            .matrix(c.constant(1 / c.shift), c.constant(1 / c.shift / c.squaredDiameter));
    return BlockEquations.of(
        new BlockEquations.Row(
            "u",
            u,
            stiffness,
            Matrices.sum(List.of(stiffness, mass.scaled(c.shift))),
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
