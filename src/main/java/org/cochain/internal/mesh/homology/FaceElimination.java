package org.cochain.internal.mesh.homology;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Finds the edge values that vanish on a forest and have given circulations around the faces
 * (Alonso Rodriguez, Bertolazzi, Ghiloni and Valli, SIAM J. Numer. Anal. 51, 2013, Algorithm 5). A
 * face with one unknown edge gives that edge. When there is none, as around a hole or a knot, an
 * edge becomes a parameter, and later faces give equations for those. The parameters that stay free
 * are the loop fields, so no homology basis is needed beforehand.
 */
public final class FaceElimination {
  private final Csr faces;
  private final Csr facesAt;
  private final double[] fluxes;
  private final double tolerance;
  private final Parameters parameters = new Parameters();
  private final Parameters.@Nullable Affine[] values;
  private final int[] unknownEdges;
  private final IntArrayFIFOQueue ready = new IntArrayFIFOQueue();

  /**
   * The faces that had two unknown edges left. Making one of those a parameter lets elimination go
   * on at once.
   */
  private final IntArrayList nearlyReady = new IntArrayList();

  /**
   * The fields on the edges of a skeleton.
   *
   * @param source it has the given circulations
   * @param loops whole-valued fields without curl, which are a basis of the first cohomology group
   * @param stuckAt the edges that no face gave. The cycles that they close generate the homology
   */
  public record Fields(double[] source, List<long[]> loops, int[] stuckAt) {}

  private FaceElimination(Skeleton skeleton, double[] fluxes, double tolerance) {
    this.tolerance = tolerance;
    this.fluxes = fluxes;
    faces = skeleton.curl().local();
    facesAt = skeleton.curl().transpose().local();

    values = new Parameters.Affine[skeleton.edges()];
    unknownEdges = IntStream.range(0, faces.rows()).map(faces::length).toArray();
  }

  /**
   * Collective. Takes a flux for each face of the forest's skeleton, and the net flux through a
   * closed surface that rounding explains.
   */
  public static Fields solve(SpanningForest forest, double[] fluxes, double tolerance) {
    FaceElimination elimination = new FaceElimination(forest.skeleton(), fluxes, tolerance);
    return elimination.run(forest, edge -> elimination.parameters.add());
  }

  /** Collective. The loop fields alone. */
  public static Fields loops(SpanningForest forest) {
    return solve(forest, new double[forest.skeleton().curl().local().rows()], 0);
  }

  /**
   * Collective. The field without curl that has the told values where no face gives one (Algorithm
   * 6).
   */
  public static double[] completing(SpanningForest forest, IntToLongFunction told) {
    return new FaceElimination(
            forest.skeleton(), new double[forest.skeleton().curl().local().rows()], 0)
        .run(forest, edge -> Parameters.Affine.of((double) told.applyAsLong(edge)))
        .source;
  }

  private Fields run(SpanningForest forest, IntFunction<Parameters.Affine> whenStuck) {
    SparseMatrix gradient = forest.skeleton().gradient();
    return gradient
        .range()
        .communicator()
        .agreeOn(
            () -> {
              forest.edges().forEach(edge -> set(edge, Parameters.Affine.ZERO));
              IntArrayList stuckAt = new IntArrayList();
              propagate();
              for (int edge = 0; edge < values.length; edge++) {
                while (values[edge] == null && gradient.local().length(edge) > 0) {
                  int chosen = promisingEdge(edge);
                  stuckAt.add(chosen);
                  set(chosen, whenStuck.apply(chosen));
                  propagate();
                }
              }
              return fields(stuckAt.toIntArray());
            });
  }

  private void set(int edge, Parameters.Affine value) {
    values[edge] = value;
    for (int k = facesAt.start()[edge]; k < facesAt.start()[edge + 1]; k++) {
      int face = facesAt.column()[k];
      if (--unknownEdges[face] == 1) {
        ready.enqueue(face);
      } else if (unknownEdges[face] == 2) {
        nearlyReady.add(face);
      }
    }
  }

  /** Each face is seen once: it gives its last edge, or is an equation if that is known by now. */
  private void propagate() {
    while (!ready.isEmpty()) {
      int face = ready.dequeueInt();
      Parameters.Affine lack = Parameters.Affine.of(fluxes[face]);
      for (int k = faces.start()[face]; k < faces.start()[face + 1]; k++) {
        Parameters.Affine value = values[faces.column()[k]];
        lack = value == null ? lack : lack.plus((long) -faces.value()[k], value);
      }
      int open = unknownEntry(face);
      if (open >= 0) {
        set(
            faces.column()[open],
            Parameters.Affine.ZERO.plus((long) faces.value()[open], parameters.resolved(lack)));
      } else {
        requireClosed(parameters.annul(lack));
      }
    }
  }

  private void requireClosed(double netFlux) {
    if (Math.abs(netFlux) > tolerance) {
      throw new BadInputException(
          "the current has a net flux of %.3g through a closed surface, such as the wall of a"
              + " cavity; no field has it as its curl",
          Math.abs(netFlux));
    }
  }

  private int unknownEntry(int face) {
    for (int k = faces.start()[face]; k < faces.start()[face + 1]; k++) {
      if (values[faces.column()[k]] == null) {
        return k;
      }
    }
    return -1;
  }

  private int promisingEdge(int otherwise) {
    while (!nearlyReady.isEmpty()) {
      int face = nearlyReady.popInt();
      if (unknownEdges[face] == 2) {
        return faces.column()[unknownEntry(face)];
      }
    }
    return otherwise;
  }

  private Fields fields(int[] stuckAt) {
    int[] free = parameters.free();
    double[] source = new double[values.length];
    long[][] loops = new long[free.length][values.length];
    for (int edge = 0; edge < values.length; edge++) {
      Parameters.Affine value =
          parameters.resolved(Objects.requireNonNullElse(values[edge], Parameters.Affine.ZERO));
      source[edge] = value.constant();
      for (int i = 0; i < value.terms().size(); i++) {
        loops[Arrays.binarySearch(free, value.terms().keys()[i])][edge] =
            value.terms().coefficients()[i];
      }
    }
    return new Fields(source, List.of(loops), stuckAt);
  }
}
