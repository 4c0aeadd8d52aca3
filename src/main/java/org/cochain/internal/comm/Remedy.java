package org.cochain.internal.comm;

/**
 * A setting that a message tells its reader to use. It prints as Java spells it, and the command
 * line and the C interface each have a table that puts their own spelling in its place. Since the
 * text is all that carries it, it passes between ranks and into longer messages unharmed.
 */
public enum Remedy {
  MINRES("Krylov.MINRES"),
  PROJECT_LOAD("projectLoad of Solver or SolverSettings"),
  MASS("MatrixFiles.mass"),
  INTERPOLATION("interpolation of MatrixFiles or SpaceData"),
  EDGE_INTERPOLATION("edgeInterpolation of MatrixFiles or SpaceData");

  private final String inJava;

  Remedy(String inJava) {
    this.inJava = inJava;
  }

  @Override
  public String toString() {
    return inJava;
  }
}
