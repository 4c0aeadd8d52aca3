package org.cochain.internal.studies.support;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * Measures how far spaces of any order are from conforming ones. All is collective, and meant for
 * small meshes.
 */
public final class Conformity {
  /** A column of which no more than this share is left depends on those before it. */
  private static final double DEPENDENT = 1e-9;

  private Conformity() {}

  /**
   * The largest jump across a side in the value, the tangential part or the normal part of a random
   * function, relative to the largest such trace. Both cells look at the same uneven point.
   */
  public static double jump(FiniteElementSpace space) {
    DistributedMesh mesh = space.mesh();
    DiscreteField field = new DiscreteField(space, Vector.random(space.unknowns().layout(), 1));
    Entities sides = mesh.entities(mesh.dimension() - 1);
    double[][] jumps = new double[3][sides.halo().size()];
    Map<List<Object>, Sample> samples = new HashMap<>();
    double size = 0;
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      Shape shape = mesh.cells().shape(cell);
      Element element = field.moveTo(cell);
      for (int side = 0; side < shape.sides().length; side++) {
        int[] corners =
            shape.inFrame(
                mesh.dimension() - 1, side, mesh.piece().frame(cell, mesh.dimension() - 1, side));
        element.at(
            samples.computeIfAbsent(
                List.of(shape, new IntArrayList(corners)),
                key -> element.sample(unevenPoint(shape, corners))));
        double[] trace = trace(space.space(), field.value(), element.outwardNormal(side));
        size = Math.max(size, Vectors.norm(trace));
        for (int axis = 0; axis < 3 && !mesh.isOuter(cell, side); axis++) {
          jumps[axis][sides.of(cell, side)] += trace[axis];
        }
      }
    }
    return Stream.of(jumps)
            .mapToDouble(axis -> Vector.sum(sides.halo(), axis).largest())
            .max()
            .orElseThrow()
        / mesh.communicator().allReduce(size, Reduction.MAX);
  }

  /** u n, u x n or u . n, with the outward normal n. */
  private static double[] trace(Space space, double[] value, double[] normal) {
    double[] trace = new double[3];
    switch (space) {
      case GRAD -> Vectors.addScaled(value[0], normal, trace);
      case CURL -> Vectors.cross(value, normal, trace);
      case DIV -> trace[0] = Vectors.dot(value, normal);
    }
    return trace;
  }

  /** The weights are bilinear on a quadrilateral. */
  private static double[] unevenPoint(Shape shape, int[] corners) {
    double[] weights =
        switch (corners.length) {
          case 2 -> new double[] {0.71, 0.29};
          case 3 -> new double[] {0.51, 0.32, 0.17};
          default -> new double[] {0.71 * 0.83, 0.29 * 0.83, 0.29 * 0.17, 0.71 * 0.17};
        };
    return DenseRows.combination(
        weights, IntStream.of(corners).mapToObj(shape::point).toArray(double[][]::new));
  }

  /**
   * The relative difference between a random function, or its derivative, and the interpolant of
   * that in another space.
   */
  public static double interpolationDefect(FiniteElementSpace from, FiniteElementSpace to) {
    Vector x = Vector.random(from.unknowns().layout(), 1);
    DiscreteField given = new DiscreteField(from, x);
    DiscreteField image = new DiscreteField(to, SpaceMaps.between(from, to).times(x));
    double[] missAndSize = new double[2];
    for (int cell = 0; cell < from.mesh().cells().size(); cell++) {
      Element source = given.moveTo(cell);
      Element target = image.moveTo(cell);
      for (int point = 0; point < source.rule(3).size(); point++) {
        source.at(source.rule(3).get(point));
        target.at(target.rule(3).get(point));
        double[] value = from.degree() == to.degree() ? given.value() : given.derivative();
        if (to.degree() == 1 && from.space() != to.space() && to.space() == Space.DIV) {
          Vectors.turnClockwise(value);
        }
        missAndSize[1] = Math.max(missAndSize[1], Vectors.norm(value));
        Vectors.addScaled(-1, image.value(), value);
        missAndSize[0] = Math.max(missAndSize[0], Vectors.norm(value));
      }
    }
    from.mesh().communicator().allReduce(missAndSize, Reduction.MAX);
    return missAndSize[0] / missAndSize[1];
  }

  /** The largest miss of a cell's outflow, for a load that the rules integrate exactly. */
  public static double imbalance(DiscreteField flux, UnaryOperator<double[]> f) {
    FiniteElementSpace cells = flux.space().next();
    Vector wanted = cells.interpolate(Field.of(f));
    Vector outflow = SpaceMaps.between(flux.space(), cells).times(flux.unknowns());
    return outflow.minus(wanted).largest() / wanted.largest();
  }

  /** By dense elimination on every rank. */
  public static long rank(SparseMatrix matrix) {
    double[][] columns =
        new double[Math.toIntExact(matrix.domain().globalSize())]
            [Math.toIntExact(matrix.range().globalSize())];
    Csr rows = matrix.local();
    for (int row = 0; row < rows.rows(); row++) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        columns[(int) matrix.columns().globalOf(rows.column()[k])][
                (int) matrix.range().first() + row] =
            rows.value()[k];
      }
    }
    for (double[] column : columns) {
      matrix.range().communicator().allReduce(column, Reduction.SUM);
    }
    return rank(columns);
  }

  /** Not collective. Overwrites the columns. */
  public static long rank(double[][] columns) {
    List<double[]> independent = new ArrayList<>();
    for (double[] column : columns) {
      double before = Math.sqrt(DenseRows.dot(column, column));
      // A second pass removes what rounding left of the first.
      for (int pass = 0; pass < 2; pass++) {
        independent.forEach(
            earlier -> DenseRows.add(-DenseRows.dot(column, earlier), earlier, column));
      }
      double after = Math.sqrt(DenseRows.dot(column, column));
      if (after > DEPENDENT * before) {
        DenseRows.scale(1 / after, column);
        independent.add(column);
      }
    }
    return independent.size();
  }
}
