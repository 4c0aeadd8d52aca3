// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class AdaptiveStep {
  private AdaptiveStep() {}
  public double estimate() { throw null; }
  public int number() { throw null; }
  public java.util.Optional<String> shortfall() { throw null; }
  public long unknowns() { throw null; }
  public Mesh mesh() { throw null; }
  public Solution solution() { throw null; }
  public void write(java.nio.file.Path a) { throw null; }
}
