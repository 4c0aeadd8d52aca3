package org.cochain.benchmarks;

import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Counts the bytes that a kernel must move, which JMH then reports for each second. */
@State(Scope.Thread)
@AuxCounters
public class Traffic {
  /** In the kernel's own storage. */
  public long ownBytes;

  /** For the same result from compressed rows. */
  public long plainBytes;

  @Setup(Level.Iteration)
  public void reset() {
    ownBytes = 0;
    plainBytes = 0;
  }

  void add(long own, long plain) {
    ownBytes += own;
    plainBytes += plain;
  }
}
