package org.cochain.internal.problem.estimate;

import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.mesh.Vectors;

/**
 * The coderivative delta, the adjoint of a derivative d. Integration by parts gives (du, v) = (u,
 * delta v) less the integral of u . L(n, v) over the boundary, whose normal is n.
 *
 * <p>One bilinear map L, the symbol, serves for both terms: delta v is the sum of L(e, dv/de) over
 * the axes e. For the gradient, L(n, v) = -n . v, and so delta v = -div v.
 */
enum Adjoint {
  /** Minus the divergence. */
  OF_GRADIENT,
  OF_CURL,
  /** Minus the gradient. */
  OF_DIVERGENCE,
  /** In the plane, that of the scalar curl of a vector. */
  OF_ROTATION,
  /** In the plane, that of the flux which a stream function has. */
  OF_STREAM;

  /** That of the derivative of a space's functions. */
  static Adjoint outOf(FiniteElementSpace space) {
    return switch (space.space()) {
      case GRAD -> OF_GRADIENT;
      case CURL -> space.mesh().dimension() == 2 ? OF_ROTATION : OF_CURL;
      case DIV -> OF_DIVERGENCE;
    };
  }

  /** That of the derivative which leads into a space of edges or faces. */
  static Adjoint into(FiniteElementSpace space) {
    return space.space() == Space.CURL
        ? OF_GRADIENT
        : space.mesh().dimension() == 2 ? OF_STREAM : OF_CURL;
  }

  /** The number of components of the result. */
  int components(int dimension) {
    return this == OF_GRADIENT || this == OF_STREAM ? 1 : dimension;
  }

  /** sum += L(n, v). */
  void add(double[] n, double[] v, double[] sum) {
    switch (this) {
      case OF_GRADIENT -> sum[0] -= Vectors.dot(n, v);
      case OF_CURL -> {
        sum[0] += n[1] * v[2] - n[2] * v[1];
        sum[1] += n[2] * v[0] - n[0] * v[2];
        sum[2] += n[0] * v[1] - n[1] * v[0];
      }
      case OF_DIVERGENCE -> Vectors.addScaled(-v[0], n, sum);
      case OF_ROTATION -> {
        sum[0] += n[1] * v[0];
        sum[1] -= n[0] * v[0];
      }
      case OF_STREAM -> sum[0] += n[0] * v[1] - n[1] * v[0];
    }
  }
}
