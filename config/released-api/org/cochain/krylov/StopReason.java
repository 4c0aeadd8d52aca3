// Written by config/RecordApi.java. Do not edit.
package org.cochain.krylov;

public enum StopReason {
  CONVERGED,
  ITERATION_LIMIT,
  STAGNATED,
  INDEFINITE_MATRIX,
  INDEFINITE_PRECONDITIONER,
  NOT_FINITE;
}
