// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Eigensolver {
  private Eigensolver() {}
  public Eigensolver maxIterations(int a) { throw null; }
  public Eigensolver preconditioner(Preconditioner a) { throw null; }
  public Eigensolver tolerance(double a) { throw null; }
  public Modes solve(int a) { throw null; }
  public static Eigensolver of(LinearSystem a) { throw null; }
  public static Eigensolver of(Problem a) { throw null; }
}
