// Written by config/RecordApi.java. Do not edit.
package org.cochain.krylov;

public enum Krylov {
  CG,
  MINRES,
  GMRES;
}
