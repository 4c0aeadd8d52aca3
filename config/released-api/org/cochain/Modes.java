// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Modes {
  private Modes() {}
  public boolean converged() { throw null; }
  public double[] eigenvalues() { throw null; }
  public double[] localValues(int a) { throw null; }
  public int harmonicForms() { throw null; }
  public void write(java.nio.file.Path a) { throw null; }
}
