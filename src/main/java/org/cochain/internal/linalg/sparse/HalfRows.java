package org.cochain.internal.linalg.sparse;

import org.cochain.internal.index.Halo;

/** A matrix H that stands for the symmetric H + H'. Its rows are made when they are asked for. */
public record HalfRows(Halo columns, Adder rows) {
  /** Adds a multiple of one row to a sum. */
  @FunctionalInterface
  public interface Adder {
    void add(int row, double factor, RowAccumulator sum);
  }
}
