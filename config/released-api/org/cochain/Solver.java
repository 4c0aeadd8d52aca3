// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Solver {
  private Solver() {}
  public String toString() { throw null; }
  public java.util.List<String> warnings() { throw null; }
  public java.util.List<Solution> solveEach() { throw null; }
  public Solution solve() { throw null; }
  public Solution solve(double[] a) { throw null; }
  public Solution solve(LinearSystem a) { throw null; }
  public Solver maxIterations(int a) { throw null; }
  public Solver monitor(org.cochain.krylov.Monitor a) { throw null; }
  public Solver projectLoad() { throw null; }
  public Solver refresh(LinearSystem a) { throw null; }
  public Solver tolerance(double a) { throw null; }
  public static Solver of(LinearSystem a) { throw null; }
  public static Solver of(LinearSystem a, String b) { throw null; }
  public static Solver of(LinearSystem a, Preconditioner b) { throw null; }
  public static Solver of(LinearSystem a, Preconditioner b, org.cochain.krylov.Krylov c) { throw null; }
  public void apply(double[] a, double[] b) { throw null; }
}
