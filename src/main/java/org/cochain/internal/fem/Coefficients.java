package org.cochain.internal.fem;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * Alpha by group, and a shift t below the lowest nonzero eigenvalue, which gives the norms of a
 * mixed problem their units.
 */
record Coefficients(List<Double> alpha, double squaredDiameter, double shift) {
  /** Collective. */
  static Coefficients of(WeakForm data, DistributedMesh mesh) {
    List<Double> alpha = data.positiveAlphas(mesh);
    BoundingBox box = mesh.piece().boundingBox();
    double squaredDiameter =
        IntStream.range(0, 3).mapToDouble(axis -> box.extent(axis) * box.extent(axis)).sum();
    double least =
        mesh.communicator()
            .allReduce(
                IntStream.range(0, mesh.cells().size())
                    .mapToDouble(cell -> alpha.get(mesh.cells().group(cell)))
                    .min()
                    .orElse(Double.POSITIVE_INFINITY),
                Reduction.MIN);
    return new Coefficients(alpha, squaredDiameter, least / squaredDiameter);
  }

  List<Double> constant(double value) {
    return Collections.nCopies(alpha.size(), value);
  }

  List<Double> inverse() {
    return alpha.stream().map(value -> 1 / value).toList();
  }
}
