/** Parallel multilevel preconditioners for the finite element de Rham complex. */
module org.cochain {
  requires com.sun.jna;
  requires it.unimi.dsi.fastutil.core;
  requires static com.google.gson;
  requires static info.picocli;
  requires static jdk.management;
  requires static org.jspecify;

  exports org.cochain;
  exports org.cochain.krylov;
}
