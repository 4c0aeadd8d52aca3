// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Solution {
  private Solution() {}
  public boolean converged() { throw null; }
  public double conditionEstimate() { throw null; }
  public double relativeResidual() { throw null; }
  public double removedLoad() { throw null; }
  public double[] localValues() { throw null; }
  public int iterations() { throw null; }
  public long firstIndex() { throw null; }
  public org.cochain.krylov.StopReason reason() { throw null; }
  public void write(java.nio.file.Path a) { throw null; }
}
