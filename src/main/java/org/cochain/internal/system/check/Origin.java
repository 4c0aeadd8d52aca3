package org.cochain.internal.system.check;

/** Where a matrix came from, and the number that its first row has there. */
public record Origin(String name, long firstRow) {
  /** Takes the row's index from 0. */
  public String row(long index) {
    return name + ", row " + (firstRow + index);
  }
}
