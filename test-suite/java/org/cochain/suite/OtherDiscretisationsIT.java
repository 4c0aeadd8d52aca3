package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.io.vtk.VtuFile;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.polytope.Polytope;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.VirtualSystem;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Polytopes and splines against other programs, on MPI, and at size. */
class OtherDiscretisationsIT {
  @TempDir Path folder;

  private JsonObject solve(Object... options) {
    Programs.run(folder, Programs.LAUNCHER, "solve", "--json", "r.json", List.of(options))
        .succeeded();
    return Programs.json(folder.resolve("r.json"));
  }

  private Programs.Result python(String modules, Object... arguments) {
    Prerequisites.require(
        Programs.run(folder, "sh", "-c", Programs.PYTHON + " -c 'import " + modules + "'").status()
            == 0,
        "Python with " + modules);
    return Programs.run(folder, Programs.PYTHON, List.of(arguments)).succeeded();
  }

  /** Of a problem with a jump, in each space. */
  private static double[] energies(int ranks, Path file) {
    return ThreadEngine.call(
            ranks,
            world -> {
              PolytopeMesh mesh = VtuFile.read(world, file).distribute();
              assertThat(mesh.warnings()).isEmpty();
              assertThat(
                      world.allReduce(
                          mesh.cells().stream().mapToDouble(Polytope::volume).sum(), Reduction.SUM))
                  .isCloseTo(1, within(1e-9));
              return Stream.of(Space.values())
                  .mapToDouble(
                      space -> {
                        VirtualSystem system =
                            VirtualSystem.of(
                                VirtualEquations.of(
                                    mesh,
                                    WeakForm.of(space)
                                        .withAlpha("7", 10)
                                        .withEssential(List.of("xmin", "ymax"))));
                        PreparedSolver.Outcome outcome = Fixtures.solveAndCheck(system, "auto");
                        assertThat(outcome.result().iterations()).isLessThanOrEqualTo(45);
                        return system.rhs().dot(outcome.solution());
                      })
                  .toArray();
            })
        .get(0);
  }

  @Tag("slow")
  @Test
  void voronoiCellsAreTheSameInEachWayThatTheyAreSaved() throws IOException {
    python(
        "scipy, meshio, vtkmodules", Programs.ROOT.resolve("test-suite/python/write_polytopes.py"));
    for (String stem : List.of("polygons", "polyhedra")) {
      double[] expected = energies(1, folder.resolve(stem + "-raw.vtu"));
      try (Stream<Path> files = Files.list(folder)) {
        assertThat(files.filter(file -> file.getFileName().toString().matches(stem + "-(?!lz4).*")))
            .hasSizeGreaterThanOrEqualTo(7)
            .allSatisfy(
                file -> assertThat(energies(3, file)).containsExactly(expected, within(1e-8)));
      }
    }
    assertThat(
            Fixtures.rejection(2, world -> VtuFile.read(world, folder.resolve("polygons-lz4.vtu"))))
        .contains("save the file with zlib");
  }

  /** On simplices the nodal virtual element is the finite one. */
  @ParameterizedTest
  @CsvSource({"plate,inlay", "coil,core"})
  void aConvertedGmshMeshKeepsItsTagsAndItsLaplacian(String name, String region) {
    String mesh = Programs.ROOT.resolve("partitions/" + name + ".msh").toString();
    python(
        "meshio",
        "-c",
        "import meshio; m = meshio.read('" + mesh + "'); m.cell_sets = {}; m.write('m.vtu')");
    ThreadEngine.run(
        2,
        world -> {
          DistributedMesh elements = Fixtures.mesh(world, mesh);
          MeshInfo info = elements.piece().info();
          WeakForm form =
              WeakForm.of(Space.GRAD)
                  .withBeta("*", 0)
                  .withOnlySource(Field.constant(1))
                  .withAlpha(
                      String.valueOf(info.regions().firstTag(info.regions().groupsWith(region)[0])),
                      50)
                  .withEssential(List.of(info.boundaries().labels().get(0).split(" ", 2)[0]));
          VirtualSystem system =
              VirtualSystem.of(
                  VirtualEquations.of(
                      VtuFile.read(world, folder.resolve("m.vtu")).distribute(), form));
          assertThat(system.rhs().dot(Fixtures.solveClosely(system)))
              .isCloseTo(
                  Fixtures.energy(DeRhamSystem.assemble(elements, form)), withinPercentage(1e-7));
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "--mesh cutcube:3,u.vtu",
    "--mesh polysquare:3,u.pvtu",
    "--mesh cube:3 --splines 2,u.pvtu",
    "--mesh square:3 --splines 3,u.vtu"
  })
  void paraViewOpensWhatMpiRanksWrite(String mesh, String file) {
    Programs.requireMpi();
    String value = mesh.contains("cube") ? "2,-1,3" : "2,-1";
    solve(
        "--engine",
        "mpi",
        "--ranks",
        7,
        List.of(mesh.split(" ")),
        "--source",
        value,
        "--boundary-value",
        value,
        "--rtol",
        1e-12,
        "--solution",
        file);
    JsonObject shown = Programs.readVtk(folder, file);
    assertThat(shown.get("size").getAsDouble()).isCloseTo(1, within(1e-12));
    assertThat(
            IntStream.range(0, 4)
                .mapToDouble(i -> shown.getAsJsonArray("u").get(i).getAsDouble())
                .toArray())
        .containsExactly(new double[] {2, 2, -1, -1}, within(1e-8));
  }

  @Test
  void sciPyEvaluatesTheCoefficientsAsTheManualOrdersThem() {
    String alongX = "0,0,0,0,0.2,0.4,0.5,0.5,0.7,0.85,1,1,1,1";
    String alongY = "0,0,0,0,0.1,0.3,0.45,0.6,0.8,1,1,1,1";
    solve(
        "--ranks",
        3,
        "--splines",
        3,
        "--knots",
        alongX,
        "--knots",
        alongY,
        "--source",
        "1,2",
        "--solution",
        "u.mtx");
    DoubleUnaryOperator profile = t -> 1 - Math.cosh(t - 0.5) / Math.cosh(0.5);
    assertThat(
            python(
                    "scipy",
                    Programs.ROOT.resolve("test-suite/python/spline_values.py"),
                    "u.mtx",
                    3,
                    alongX,
                    alongY,
                    0.3,
                    0.75)
                .out()
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(
            new double[] {profile.applyAsDouble(0.75), 2 * profile.applyAsDouble(0.3)},
            within(1e-5));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"curl", "div"})
  void cubicSplinesOnSixtyFourCubedCellsFitTwoGibibytes(String space) {
    Programs.run(
            folder,
            "env",
            "COCHAIN_JAVA_OPTIONS=-Xmx2g",
            Programs.LAUNCHER,
            "--ranks",
            2,
            "solve",
            "--mesh",
            "cube:64",
            "--splines",
            3,
            "--space",
            space,
            "--json",
            "r.json")
        .succeeded();
    assertThat(Programs.json(folder.resolve("r.json")).get("iterations").getAsInt())
        .isLessThanOrEqualTo(8);
  }
}
