// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class MatrixFiles {
  private MatrixFiles() {}
  public LinearSystem read(Ranks a) { throw null; }
  public MatrixFiles coordinates(java.nio.file.Path... a) { throw null; }
  public MatrixFiles curl(java.nio.file.Path a) { throw null; }
  public MatrixFiles edgeInterpolation(java.nio.file.Path... a) { throw null; }
  public MatrixFiles gradient(java.nio.file.Path a) { throw null; }
  public MatrixFiles interpolation(java.nio.file.Path... a) { throw null; }
  public MatrixFiles mass(java.nio.file.Path a) { throw null; }
  public MatrixFiles prolongations(java.nio.file.Path a, java.nio.file.Path... b) { throw null; }
  public MatrixFiles rhs(java.nio.file.Path a) { throw null; }
  public static MatrixFiles of(java.nio.file.Path a) { throw null; }
}
