// Written by config/RecordApi.java. Do not edit.
package org.cochain;

public final class Ranks implements AutoCloseable {
  private Ranks() {}
  public int rank() { throw null; }
  public int size() { throw null; }
  public static Ranks ofMpi(long a) { throw null; }
  public static Ranks ofMpj(Object a) { throw null; }
  public static Ranks single() { throw null; }
  public static void onMpi(java.util.function.Consumer<Ranks> a) { throw null; }
  public static void onThreads(int a, java.util.function.Consumer<Ranks> b) { throw null; }
  public void close() { throw null; }
}
