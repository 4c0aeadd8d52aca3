package org.cochain.internal.krylov;

/** Estimates, from the inside, of the ends of a spectrum. Both are NaN if no step was taken. */
public record Spectrum(double smallest, double largest) {
  public double condition() {
    return largest / smallest;
  }
}
