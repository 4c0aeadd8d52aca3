package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems that other programs wrote. */
class ForeignInputIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4})
  void solvesHypresMaxwellSystem(int ranks) {
    String prefix = Prerequisites.shared("corpus/hypre-ams/mfem.").toString();
    JsonObject report =
        Programs.solve(
            folder,
            "threads",
            ranks,
            "--matrix",
            prefix + "A",
            "--rhs",
            prefix + "b",
            "--gradient",
            prefix + "G",
            "--coords",
            prefix + "x," + prefix + "y," + prefix + "z");
    assertThat(report.get("unknowns").getAsInt()).isEqualTo(5080);
    assertThat(report.get("iterations").getAsInt()).isLessThanOrEqualTo(25);
  }

  /** Another code assembles the system, and SciPy checks the solution. */
  @ParameterizedTest
  @ValueSource(strings = {"curl-coil-10-shuffled-dirichlet", "div-coil-10", "grad-cube-16"})
  void solvesIndependentlyAssembledSystemsOnMpi(String name) {
    Path generator = Prerequisites.shared("tools/systems.py");
    Programs.requireMpi();
    Prerequisites.program("gmsh", "gmsh");
    Programs.requirePython(folder, "scipy, meshio", "python3-scipy python3-meshio");
    Programs.run(folder, "env", "SYSTEMS=" + folder, Programs.PYTHON, generator, name).succeeded();
    Path system = folder.resolve(name);
    List<String> options = new ArrayList<>(List.of("--solution", "x.mtx"));
    Map.of(
            "--matrix",
            "A.mtx",
            "--rhs",
            "b.mtx",
            "--gradient",
            "G.mtx",
            "--curl",
            "C.mtx",
            "--coords",
            "coords.mtx")
        .forEach(
            (option, file) -> {
              if (Files.exists(system.resolve(file))) {
                options.addAll(List.of(option, file));
              }
            });
    assertThat(Programs.solve(system, "mpi", 2, options.toArray()).get("iterations").getAsInt())
        .isLessThanOrEqualTo(25);
    String residual =
        Programs.run(
                system,
                Programs.PYTHON,
                Programs.ROOT.resolve("test-suite/python/residual.py"),
                "A.mtx",
                "b.mtx",
                "x.mtx")
            .succeeded()
            .out();
    assertThat(Double.parseDouble(residual)).isLessThanOrEqualTo(1e-8);
  }
}
