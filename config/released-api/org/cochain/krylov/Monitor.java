// Written by config/RecordApi.java. Do not edit.
package org.cochain.krylov;

public interface Monitor {
  public abstract void iterationDone(int a, double b);
}
