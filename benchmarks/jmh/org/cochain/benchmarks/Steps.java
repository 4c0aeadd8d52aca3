package org.cochain.benchmarks;

import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.solve.PreparedSolver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The large steps of a solve. */
public class Steps {
  /** A preconditioner that is ready to apply. */
  @State(Scope.Thread)
  public static class Built {
    @Param({"hx", "vcycle"})
    public String spec;

    Preconditioner preconditioner;

    @Setup
    public void build(EdgeSystem on) {
      preconditioner = new PreparedSolver(on.system, Methods.parse(spec)).preconditioner();
    }
  }

  @Benchmark
  public WeakForm.Equations assembly(EdgeSystem on) {
    return on.form.assemble(on.cells);
  }

  /** G'AG. */
  @Benchmark
  public StoredMatrix tripleProduct(EdgeSystem on) {
    return on.a.galerkin(on.system.derivatives().get(0));
  }

  @Benchmark
  public Vector cycle(EdgeSystem on, Built built) {
    built.preconditioner.apply(on.b, on.x);
    return on.x;
  }
}
