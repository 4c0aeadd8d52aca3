package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems that other programs wrote. */
class ForeignInputIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1,auto,25", "3,auto,25", "4,auto,25", "2,edge-amg,25", "4,hodge,60"})
  void solvesHypresMaxwellSystem(int ranks, String spec, int most) {
    String prefix = Prerequisites.shared("corpus/hypre-ams/mfem.").toString();
    JsonObject report =
        Programs.solve(
            folder,
            "threads",
            ranks,
            "--pc",
            spec,
            "--matrix",
            prefix + "A",
            "--rhs",
            prefix + "b",
            "--gradient",
            prefix + "G",
            "--coords",
            prefix + "x," + prefix + "y," + prefix + "z");
    assertThat(report.get("unknowns").getAsInt()).isEqualTo(5080);
    assertThat(report.get("iterations").getAsInt()).isLessThanOrEqualTo(most);
  }

  /** The figures are those that hypre records for its own eigensolver. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"1,auto", "4,auto", "4,hodge"})
  void findsTheModesOfHypresMaxwellSystem(int ranks, String spec) {
    String prefix = Prerequisites.shared("corpus/hypre-ams/mfem.").toString();
    assertThat(
            eigenvalues(
                ranks,
                spec,
                "--matrix",
                prefix + "A",
                "--mass",
                prefix + "M",
                "--gradient",
                prefix + "G",
                "--coords",
                prefix + "x," + prefix + "y," + prefix + "z"))
        .containsExactly(
            new double[] {30.2357654, 30.3135375, 38.5013899, 51.4395940, 51.5742482},
            within(1e-7));
  }

  /**
   * TM010, TE111 twice, and TM011 of radius 2.74 and height 5.48. The lowest order's error falls
   * with the square of the mesh size, so two meshes give the limit.
   */
  @Tag("slow")
  @Test
  void theModesOfACylinderApproachThoseOfItsCavity() {
    Path mesh = Prerequisites.shared("corpus/gmsh/cylinder_tet.msh");
    double tm = Math.pow(2.404826 / 2.74, 2);
    double te = Math.pow(1.841184 / 2.74, 2);
    double axial = Math.pow(Math.PI / 5.48, 2);
    double[] exact = {te + axial, te + axial, tm, tm + axial};
    Arrays.sort(exact);
    double[] coarse = eigenvalues(2, "auto", "--mesh", mesh, "--refine", 1);
    double[] fine = eigenvalues(2, "auto", "--mesh", mesh, "--refine", 2);
    IntStream.range(0, exact.length)
        .forEach(
            i ->
                assertThat((4 * fine[i] - coarse[i]) / 3)
                    .isCloseTo(exact[i], withinPercentage(0.2)));
  }

  private double[] eigenvalues(int ranks, String spec, Object... system) {
    Object[] command = {
      Programs.LAUNCHER,
      "--ranks",
      ranks,
      "eigen",
      "--count",
      5,
      "--pc",
      spec,
      "--json",
      "modes.json"
    };
    Programs.run(folder, Stream.concat(Stream.of(command), Stream.of(system)).toArray())
        .succeeded();
    return Programs.json(folder.resolve("modes.json"))
        .getAsJsonArray("eigenvalues")
        .asList()
        .stream()
        .mapToDouble(JsonElement::getAsDouble)
        .toArray();
  }

  /** Another code assembles the system, and SciPy checks the solution. */
  @Tag("slow")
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
