package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Meshes and systems that other programs wrote. */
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

  @ParameterizedTest
  @CsvSource({
    "cpw_lumped_0,14628",
    "nested_cubes,520",
    "cylinder_tet,288",
    "mesh-3d-box-innersphere,577",
    "gmsh-3d-ascii-64,364",
    "gmsh-3d-binary-32,364",
    "doublet-tet,2"
  })
  void solvesOnMeshesOfOtherProjects(String name, long cells) {
    Path file = Prerequisites.shared("corpus/gmsh/" + name + ".msh");
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, file.toString());
          assertThat(world.sum(mesh.cells())).isEqualTo(cells);
          for (Space space : Space.values()) {
            WeakForm form =
                WeakForm.of(space).withEssential(cells > 2 ? List.of("all") : List.of());
            assertThat(Fixtures.iterations(DeRhamSystem.assemble(mesh, form), "auto"))
                .isLessThanOrEqualTo(25);
          }
        });
  }

  @Test
  void everyFormatThatGmshSavesGivesTheSameProblem() {
    Prerequisites.program("gmsh", "gmsh");
    Fixtures.write(
        folder,
        "m.geo",
        "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.4;\n"
            + "Physical Volume(\"a\") = {1}; Physical Volume(\"b\") = {1}; Physical Surface(\"s\")"
            + " = {1, 3}; Physical Surface(\"t\") = {3};\n");
    WeakForm form =
        WeakForm.of(Space.CURL).withAlpha("a", 3).withBeta("b", 5).withEssential(List.of("t"));
    List<Double> energies = new ArrayList<>();
    for (String flags :
        List.of(
            "msh41",
            "msh41 -bin",
            "msh22",
            "msh22 -bin",
            "msh41 -bin -order 3",
            "msh22 -bin -order 2",
            "msh41 -save_all -save_parametric")) {
      Programs.run(
              folder, "gmsh", "-3", "m.geo", "-o", "m.msh", "-format", List.of(flags.split(" ")))
          .succeeded();
      energies.add(
          ThreadEngine.call(
                  2,
                  world -> {
                    DeRhamSystem system =
                        Fixtures.system(
                            world,
                            folder.resolve("m.msh").toString(),
                            form.withSource("a", Field.constant(1, 2, 3)));
                    return system.rhs().dot(Fixtures.solve(system, "auto").solution());
                  })
              .get(0));
    }
    assertThat(energies.get(0)).isPositive();
    assertThat(energies)
        .allSatisfy(
            energy -> assertThat(energy).isCloseTo(energies.get(0), withinPercentage(1e-8)));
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
