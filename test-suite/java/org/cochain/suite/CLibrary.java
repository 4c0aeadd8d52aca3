package org.cochain.suite;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.cochain.internal.testing.Prerequisites;

/** Installs the C library as the manual says, and builds programs against it with pkg-config. */
final class CLibrary {
  private final Path folder;
  private final Set<Way> installed = new HashSet<>();

  CLibrary(Path folder) {
    this.folder = folder;
  }

  /**
   * Runs a shell line in which pkg-config finds the library for this MPI, and $1 is the checkout.
   */
  Programs.Result shell(Way way, String line) {
    way.require();
    Prerequisites.program("cmake", "cmake");
    Prerequisites.program("pkg-config", "pkg-config");
    String headers = way == Way.MPICH ? "mpich" : "ompi";
    Prerequisites.require(
        Programs.run(folder, "pkg-config", "--exists", headers).status() == 0,
        "the headers of " + way + " (Debian: libopenmpi-dev libmpich-dev)");
    String compiler = way == Way.MPICH ? "mpicc.mpich" : "mpicc";
    Path prefix = folder.resolve(way.name());
    if (!installed.contains(way)) {
      Path build = folder.resolve("build-" + way);
      Programs.run(
              folder,
              "cmake",
              "-S",
              Programs.ROOT.resolve("src/main/c"),
              "-B",
              build,
              "-DCMAKE_INSTALL_PREFIX=" + prefix,
              "-DCMAKE_INSTALL_LIBDIR=lib",
              "-DCMAKE_C_FLAGS=-Werror",
              "-DMPI_C_COMPILER=" + compiler)
          .succeeded();
      Programs.run(folder, "cmake", "--build", build, "--target", "install").succeeded();
      installed.add(way);
    }
    return Programs.run(
        folder,
        "env",
        "-u",
        "JAVA_HOME",
        "PKG_CONFIG_PATH=" + prefix.resolve("lib/pkgconfig"),
        "CC=" + compiler + " -Wall -Wextra -Werror",
        "MPIRUN=" + way.mpirun(),
        "sh",
        "-ec",
        line,
        "sh",
        Programs.ROOT);
  }

  /** Builds ./program from a source file, whose path may be relative to the checkout. */
  void compile(Way way, String source, String packages) {
    String flags = "$(pkg-config --cflags --libs " + packages + ") -pthread -lm";
    shell(way, "$CC '" + Programs.ROOT.resolve(source) + "' " + flags + " -o program").succeeded();
  }
}
