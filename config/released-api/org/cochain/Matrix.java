// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Matrix {
  private Matrix() {}
  public double[] times(double[] a) { throw null; }
  public int localRows() { throw null; }
  public long firstRow() { throw null; }
  public long rows() { throw null; }
  public static Matrix ofRows(Ranks a, long b, int[] c, int[] d, double[] e) { throw null; }
  public static Matrix ofRows(Ranks a, long b, int[] c, long[] d, double[] e) { throw null; }
  public void forEachEntry(Matrix.EntryVisitor a) { throw null; }
  public interface EntryVisitor {
    public abstract void visit(int a, long b, double c);
  }
}
