// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Adaptation {
  private Adaptation() {}
  public Adaptation maxSteps(int a) { throw null; }
  public Adaptation preconditioner(Preconditioner a) { throw null; }
  public Adaptation strategy(String a) { throw null; }
  public Adaptation theta(double a) { throw null; }
  public Adaptation tolerance(double a) { throw null; }
  public Adaptation unknowns(long a) { throw null; }
  public AdaptiveStep run() { throw null; }
  public AdaptiveStep run(java.util.function.Consumer<AdaptiveStep> a) { throw null; }
  public static Adaptation of(Problem a) { throw null; }
}
