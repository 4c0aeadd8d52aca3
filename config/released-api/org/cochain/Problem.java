// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Problem {
  private Problem() {}
  public LinearSystem assemble() { throw null; }
  public Problem alpha(String a, double b) { throw null; }
  public Problem beta(String a, double b) { throw null; }
  public Problem boundaryValue(String a, double... b) { throw null; }
  public Problem boundaryValue(String a, java.util.function.UnaryOperator<double[]> b) { throw null; }
  public Problem essential(String... a) { throw null; }
  public Problem family(String a) { throw null; }
  public Problem localCoderivative() { throw null; }
  public Problem order(int a) { throw null; }
  public Problem source(String a, double... b) { throw null; }
  public Problem source(String a, java.util.function.UnaryOperator<double[]> b) { throw null; }
  public static Problem curl(Mesh a) { throw null; }
  public static Problem darcy(Mesh a) { throw null; }
  public static Problem div(Mesh a) { throw null; }
  public static Problem eddyCurrents(Mesh a, double b) { throw null; }
  public static Problem grad(Mesh a) { throw null; }
  public static Problem hodge(Mesh a, int b) { throw null; }
  public static Problem magnetostatics(Mesh a) { throw null; }
  public static Problem micromorphic(Mesh a, java.util.Map<String, Double> b) { throw null; }
  public static Problem stokes(Mesh a) { throw null; }
}
