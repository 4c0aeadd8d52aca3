import org.jspecify.annotations.NullMarked;

/** Parallel multilevel preconditioners for the finite element de Rham complex. */
@NullMarked
module org.cochain {
  requires com.sun.jna;
  requires it.unimi.dsi.fastutil.core;
  requires jdk.management;
  requires static com.google.gson;
  requires static info.picocli;
  requires static org.jspecify;

  exports org.cochain;
  exports org.cochain.krylov;
}
