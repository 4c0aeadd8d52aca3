package org.cochain.suite;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;

/** The ways in which the launcher can run ranks on this host. */
enum Way {
  THREADS("threads"),
  OPEN_MPI("mpi"),
  MPICH("mpi"),
  MPJ_MULTICORE("mpj"),
  MPJ_CLUSTER("mpj");

  static final Path MPJ_HOME = Path.of(System.getenv().getOrDefault("MPJ_HOME", "/usr/share/mpj"));

  final String engine;

  Way(String engine) {
    this.engine = engine;
  }

  /** Skips the test unless the engine is installed. */
  void require() {
    if (this == OPEN_MPI) {
      Programs.requireMpi();
    } else if (this == MPICH) {
      Prerequisites.program(mpirun(), "mpich libmpich-dev");
    } else if (this != THREADS) {
      Prerequisites.require(
          Files.exists(MPJ_HOME.resolve("lib/mpj.jar")), "MPJ Express (Debian: libmpj-java)");
    }
  }

  String mpirun() {
    return this == MPICH ? "mpirun.mpich" : "mpirun";
  }

  /** The words before the command. The settings are environment variables. */
  List<Object> launcher(Path folder, int ranks, String... settings) {
    require();
    List<Object> words = new ArrayList<>(List.of("env", "COCHAIN_MPIRUN=" + mpirun()));
    words.addAll(List.of(settings));
    words.addAll(List.of(Programs.LAUNCHER, "--engine", engine, "--ranks", ranks));
    if (this == MPJ_CLUSTER) {
      words.addAll(List.of("--hostfile", Fixtures.write(folder, "hosts", "127.0.0.1\n")));
    }
    return words;
  }
}
