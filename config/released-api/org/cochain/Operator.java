// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public interface Operator {
  public abstract void apply(double[] a, double[] b);
}
