package org.cochain.benchmarks;

import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.SymmetricMatrix;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The product and the smoothers. Each pass over an array counts its bytes once, read or written.
 */
@State(Scope.Thread)
public class Kernels {
  private SymmetricMatrix packed;
  private Smoother gaussSeidel;
  private Smoother chebyshev;
  private long vectorBytes;
  private long rowBytes;
  private long packedBytes;

  @Setup
  public void build(EdgeSystem on) {
    Csr rows = on.a.sparse().local();
    packed = on.a.packed();
    gaussSeidel = new GaussSeidel.Settings(1).smoother(on.a);
    chebyshev = new Chebyshev.Settings(2).smoother(on.a);
    vectorBytes = (long) Double.BYTES * rows.rows();
    rowBytes =
        (long) (Double.BYTES + Integer.BYTES) * rows.entries() + (long) Integer.BYTES * rows.rows();
    packedBytes = packed.offDiagonalBytes();
  }

  @Benchmark
  public Vector plainProduct(EdgeSystem on, Traffic traffic) {
    on.a.sparse().apply(on.b, on.x);
    traffic.add(rowBytes + 2 * vectorBytes, rowBytes + 2 * vectorBytes);
    return on.x;
  }

  /** Three vectors pass for the diagonal, and x and y again with the triangle, y both ways. */
  @Benchmark
  public Vector product(EdgeSystem on, Traffic traffic) {
    packed.apply(on.b, on.x);
    traffic.add(packedBytes + 6 * vectorBytes, rowBytes + 2 * vectorBytes);
    return on.x;
  }

  /**
   * A sweep from zero and its residual, which on compressed rows are a product's work between them.
   */
  @Benchmark
  public Vector forwardSweep(EdgeSystem on, Traffic traffic) {
    gaussSeidel.presmooth(on.b, on.x, on.r);
    traffic.add(packedBytes + 9 * vectorBytes, rowBytes + 4 * vectorBytes);
    return on.r;
  }

  @Benchmark
  public Vector backwardSweep(EdgeSystem on, Traffic traffic) {
    gaussSeidel.postsmooth(on.b, on.x);
    traffic.add(packedBytes + 9 * vectorBytes, rowBytes + 4 * vectorBytes);
    return on.x;
  }

  @Benchmark
  public Vector chebyshev(EdgeSystem on) {
    chebyshev.apply(on.b, on.x);
    return on.x;
  }
}
