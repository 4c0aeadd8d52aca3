// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Mesh {
  private Mesh() {}
  public int dimension() { throw null; }
  public java.util.List<String> warnings() { throw null; }
  public long cells() { throw null; }
  public Mesh bisect(java.util.function.Predicate<double[]> a) { throw null; }
  public Mesh coarsen(java.util.function.Predicate<double[]> a) { throw null; }
  public Mesh refine(int a) { throw null; }
  public static Mesh builtIn(Ranks a, String b) { throw null; }
  public static Mesh read(Ranks a, java.nio.file.Path b) { throw null; }
  public static Mesh splines(Ranks a, int b, double[]... c) { throw null; }
}
