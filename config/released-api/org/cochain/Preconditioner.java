// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Preconditioner {
  private Preconditioner() {}
  public static Preconditioner custom(String a, java.util.function.Function<Matrix, Operator> b) { throw null; }
  public static Preconditioner diagonal(Preconditioner a, Preconditioner... b) { throw null; }
  public static Preconditioner of(String a) { throw null; }
  public static Preconditioner of(String a, java.util.Map<String, Preconditioner> b) { throw null; }
  public static Preconditioner product(Preconditioner a, Preconditioner... b) { throw null; }
  public static Preconditioner subspace(Matrix a, Preconditioner b) { throw null; }
  public static Preconditioner sum(Preconditioner a, Preconditioner... b) { throw null; }
  public static Preconditioner triangular(Preconditioner a, Preconditioner... b) { throw null; }
}
