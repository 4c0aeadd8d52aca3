package org.cochain.internal.problem.estimate;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Sides;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.problem.estimate.Estimator.Norm;
import org.jspecify.annotations.Nullable;

/**
 * The residual estimators of C sigma = delta u, d sigma + delta(alpha du) = f, which covers the
 * Hodge Laplacian, Darcy flow, magnetostatics, and row by row Stokes flow. C is 1 / alpha, or its
 * deviatoric part.
 *
 * <p>The papers have alpha = 1 on a domain of unit size. Here the norm is |sigma|^2 / alpha + |d
 * sigma|^2 / t + t |u|^2 + alpha |du|^2, with t = alpha / L^2 for the longest side L of the mesh's
 * box, so that the marks do not depend on the units.
 */
public final class MixedEstimator {
  /** The estimators of a problem whose sigma is a flux, so that its u is discontinuous. */
  public static final Map<Norm, Estimator> OF_FLUXES =
      in(Norm.NATURAL, Norm.NATURAL_WITH_SMOOTH_LOAD, Norm.NATURAL_WITH_FROZEN_LOAD);

  private static final int REST = 0;
  private static final int D_SIGMA = 1;

  private final Norm norm;
  private final List<DiscreteField> sigmas;
  private final List<DiscreteField> us;
  private final int dimension;
  private final IntToDoubleFunction alphas;
  private final double squaredLength;
  private final Adjoint intoU;
  private final Loads loads;
  private final CellCalculus cell;
  private final Residuals residuals;

  /** The u that each side is given, where that is a load and no constraint. */
  private final Int2ObjectOpenHashMap<Field> given = new Int2ObjectOpenHashMap<>();

  private MixedEstimator(
      WeakForm data, Norm norm, List<DiscreteField> fields, List<DiscreteField> frozen) {
    this.norm = norm;
    sigmas = fields.subList(0, fields.size() / 2);
    us = fields.subList(fields.size() / 2, fields.size());
    FiniteElementSpace u = us.get(0).space();
    FiniteElementSpace sigma = sigmas.get(0).space();
    DistributedMesh mesh = u.mesh();
    dimension = mesh.dimension();
    loads = new Loads(data, mesh, us.size(), frozen);
    alphas = data.alpha().byCell(mesh);
    squaredLength = squaredLength(mesh);
    intoU = u.isDiscontinuous() ? Adjoint.outOf(sigma) : Adjoint.into(u);
    BitSet constrained = Sides.tagged(mesh, data.essential());
    if (u.isDiscontinuous()) {
      Sides.forEachValue(
          mesh,
          constrained,
          data.boundaryValue(),
          (sides, field) -> sides.stream().forEach(side -> given.put(side, field)));
      constrained.xor(Sides.tagged(mesh, List.of(WeakForm.OUTER)));
    }
    cell =
        new CellCalculus(
            mesh.piece(), Math.max(sigma.polynomials().order(), u.polynomials().order()));
    residuals = new Residuals(mesh, cell, constrained, 2);
  }

  /** The estimators in some norms, for fields in the order of {@link #of}. */
  public static Map<Norm, Estimator> in(Norm... norms) {
    Function<Norm, Estimator> inNorm =
        norm -> (data, fields, frozen) -> of(data, norm, fields, frozen);
    return Stream.of(norms).collect(Collectors.toUnmodifiableMap(norm -> norm, inNorm));
  }

  /** Collective. Takes the rows of sigma and then those of u. */
  public static Estimate of(
      WeakForm data, Norm norm, List<DiscreteField> fields, List<DiscreteField> frozen) {
    MixedEstimator estimator = new MixedEstimator(data, norm, fields, frozen);
    double[][] parts = estimator.residuals.sum(estimator::addTerms);
    DenseRows.add(1, parts[D_SIGMA], parts[REST]);
    return new Estimate(fields.get(0).space().mesh().communicator(), parts[REST], parts[D_SIGMA]);
  }

  /**
   * Collective. The term |f - d sigma|^2 of the last degree, which needs no solve: d sigma is the
   * projected load.
   */
  public static Estimate ofLoad(WeakForm data, List<DiscreteField> projected) {
    FiniteElementSpace space = projected.get(0).space();
    DistributedMesh mesh = space.mesh();
    IntToDoubleFunction alphas = data.alpha().byCell(mesh);
    double squaredLength = squaredLength(mesh);
    Loads loads = new Loads(data, mesh, projected.size(), List.of());
    // The load is no polynomial, and needs a finer rule.
    CellCalculus cell = new CellCalculus(mesh.piece(), space.polynomials().order() + 2);
    double[] squares = new double[mesh.cells().size()];
    mesh.piece()
        .agreeOnCells(
            index -> {
              cell.moveTo(index);
              for (int row = 0; row < projected.size(); row++) {
                Values miss =
                    loads.sample(cell, row, 1).minus(cell.sample(projected.get(row)).value());
                squares[index] +=
                    squaredLength / alphas.applyAsDouble(index) * cell.squaredNorm(miss);
              }
            });
    return new Estimate(mesh.communicator(), squares, null);
  }

  private static double squaredLength(DistributedMesh mesh) {
    return Math.pow(mesh.piece().boundingBox().longestSide(), 2);
  }

  private void addTerms() {
    double alpha = alphas.applyAsDouble(cell.index());
    double t = alpha / squaredLength;
    double hh = cell.size() * cell.size();
    // Chen and Wu count a side once, and Li once for each of its cells.
    IntToDoubleFunction h =
        norm == Norm.DERIVATIVES ? side -> cell.sizeOf(side) / 2 : side -> cell.size();
    CellCalculus.Jet[] sigma = new CellCalculus.Jet[sigmas.size()];
    Arrays.setAll(sigma, row -> cell.sample(sigmas.get(row)));
    for (int row = 0; row < sigma.length; row++) {
      FiniteElementSpace space = us.get(row).space();
      CellCalculus.Jet u = cell.sample(us.get(row));
      if (norm != Norm.DERIVATIVES) {
        addFirstEquation(row, deviator(sigma, row).times(1 / alpha), u.value(), alpha, h);
      }
      Values f = loads.sample(cell, row, space.components());
      Values dSigma = sigma[row].derivative();
      Values r = f.minus(intoU == Adjoint.OF_STREAM ? dSigma.turned() : dSigma);
      if (norm == Norm.NATURAL_WITH_SMOOTH_LOAD) {
        residuals.add(D_SIGMA, hh / t, cell.coderivative(intoU, f));
      } else if (space.isDiscontinuous()) {
        residuals.add(D_SIGMA, 1 / t, r);
      } else {
        Values flux = u.derivative().times(alpha);
        residuals.add(REST, hh / alpha, r.minus(cell.coderivative(Adjoint.outOf(space), flux)));
        residuals.add(new Jump(REST, Adjoint.outOf(space), flux, h, alpha));
        residuals.add(D_SIGMA, hh / t, cell.coderivative(intoU, r));
        residuals.add(new Jump(D_SIGMA, intoU, r, h, t));
      }
    }
  }

  /** The residual of C sigma = delta u, and of its consequence that delta C sigma is zero. */
  private void addFirstEquation(
      int row, Values strain, Values u, double alpha, IntToDoubleFunction h) {
    double t = alpha / squaredLength;
    double hh = cell.size() * cell.size();
    IntFunction<@Nullable Values> data = side -> givenOn(side, row);
    residuals.add(REST, t * hh, strain.minus(cell.coderivative(intoU, u)));
    residuals.add(new Jump(REST, intoU, u, h, 1 / t, data));
    FiniteElementSpace sigma = sigmas.get(row).space();
    if (sigma.degree() > 0) {
      Adjoint intoSigma = Adjoint.into(sigma);
      IntFunction<@Nullable Values> strainOfData =
          side -> {
            Values g = data.apply(side);
            return g == null ? null : cell.coderivative(intoU, g);
          };
      residuals.add(REST, alpha * hh, cell.coderivative(intoSigma, strain));
      residuals.add(new Jump(REST, intoSigma, strain, h, 1 / alpha, strainOfData));
    }
  }

  private @Nullable Values givenOn(int side, int row) {
    Field field = given.getOrDefault(Sides.bit(cell.index(), side), Field.ZERO);
    return field.equals(Field.ZERO)
        ? null
        : cell.sampleOnSide(field.component(row, us.size()), 1, side);
  }

  /** A row of a stress less its share of the trace; a single field as it is. */
  private Values deviator(CellCalculus.Jet[] rows, int row) {
    if (rows.length == 1) {
      return rows[0].value();
    }
    double[][] components = new double[dimension][];
    Arrays.setAll(components, c -> rows[row].value().component(c).clone());
    for (int c = 0; c < dimension; c++) {
      DenseRows.add(-1.0 / dimension, rows[c].value().component(c), components[row]);
    }
    return new Values(components);
  }
}
