// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class LinearSystem {
  private LinearSystem() {}
  public int localUnknowns() { throw null; }
  public long firstIndex() { throw null; }
  public long unknowns() { throw null; }
  public LinearSystem withRhs(double[] a) { throw null; }
  public static LinearSystem ofEdges(Matrix a, Matrix b, double[]... c) { throw null; }
  public static LinearSystem ofEdges(Matrix a, Matrix b, java.util.List<Matrix> c) { throw null; }
  public static LinearSystem ofFaces(Matrix a, Matrix b, Matrix c, double[]... d) { throw null; }
  public static LinearSystem ofFaces(Matrix a, Matrix b, Matrix c, java.util.List<Matrix> d, java.util.List<Matrix> e) { throw null; }
  public static LinearSystem ofNodes(Matrix a) { throw null; }
}
