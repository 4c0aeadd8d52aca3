package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Curved meshes, energies and matrices of higher orders, against MFEM. */
@Tag("slow")
class MfemIT {
  @TempDir static Path build;
  @TempDir Path folder;

  /** Only conda-forge packages MFEM, so that even a run which requires all else may lack it. */
  @BeforeAll
  static void compileThePeer() {
    String prefix = System.getenv("MFEM_DIR");
    assumeTrue(
        prefix != null,
        "skipped for lack of MFEM: set MFEM_DIR to a parallel build, such as conda-forge's");
    Programs.run(
            build,
            "g++",
            Programs.ROOT.resolve("benchmarks/mfem_peer.cpp"),
            "-Wall",
            "-Wextra",
            "-Werror",
            "-isystem",
            prefix + "/include",
            "-L" + prefix + "/lib",
            "-Wl,-rpath," + prefix + "/lib",
            "-lmfem",
            "-lHYPRE",
            "-lmpi",
            "-o",
            "peer")
        .succeeded();
  }

  private Programs.Result peer(Object... arguments) {
    return Programs.run(
            folder,
            "env",
            "FI_PROVIDER=sockets",
            "FI_SOCKETS_IFACE=lo",
            build.resolve("peer"),
            List.of(arguments))
        .succeeded();
  }

  /** The energy depends on every node of a curved cell, and on the space but not on its basis. */
  @ParameterizedTest
  @CsvSource({
    "triangle,3,none,curl,4",
    "quadrilateral,3,none,div,3",
    "tetrahedron,2,none,curl,4",
    "tetrahedron,2,none,div,3",
    "hexahedron,2,none,curl,3",
    "prism,2,none,curl,3",
    "prism,2,none,div,2",
    "triangle,3,H1_2D_P5,grad,2",
    "triangle,4,Cubic,div,2",
    "quadrilateral,4,QuadraticPos,curl,2",
    "quadrilateral,3,H1@U_2D_P4,grad,3",
    "quadrilateral,3,L2_T2_2D_P3,curl,2",
    "tetrahedron,2,H1_3D_P2,curl,2",
    "tetrahedron,3,H1_3D_P5,grad,2",
    "tetrahedron,2,L2_T1_3D_P3,div,2",
    "tetrahedron,2,H1Pos_3D_P4,curl,2",
    "hexahedron,3,H1_3D_P3,curl,2",
    "hexahedron,2,L2_T4_3D_P2,div,2",
    "prism,3,H1_3D_P4,curl,2",
    "prism,2,Quadratic,grad,3"
  })
  void theEnergyIsMfems(String shape, int n, String nodes, String space, int order) {
    peer("mesh", shape, n, nodes, "m.mesh");
    JsonObject theirs = peer("solve", "m.mesh", space, order).json();
    String file = folder.resolve("m.mesh").toString();
    ThreadEngine.run(
        3,
        world -> {
          assertThat(Fixtures.source(world, file).warnings()).isEmpty();
          DistributedMesh mesh = Fixtures.mesh(world, file);
          DeRhamSystem system =
              DeRhamSystem.assemble(
                  mesh,
                  WeakForm.of(Space.valueOf(space.toUpperCase(Locale.ROOT)))
                      .withOrder(order)
                      .withSource(
                          "*",
                          Field.constant(
                              Arrays.copyOf(
                                  new double[] {1, 2, 3},
                                  space.equals("grad") ? 1 : mesh.dimension()))));
          assertThat(system.unknowns()).isEqualTo(theirs.get("unknowns").getAsLong());
          // On curved cells the two use different rules, of which neither is exact.
          assertThat(Fixtures.energy(system))
              .isCloseTo(
                  theirs.get("energy").getAsDouble(),
                  withinPercentage(nodes.equals("none") ? 1e-7 : 2e-3));
        });
  }

  @ParameterizedTest
  @CsvSource({
    "tetrahedron,3,curl,4,1",
    "hexahedron,4,curl,3,3",
    "tetrahedron,4,div,2,7",
    "hexahedron,3,div,3,2",
    "triangle,16,curl,3,3"
  })
  void hiptmairXuSolvesItsMatricesInAboutHypresIterations(
      String shape, int n, String space, int order, int ranks) {
    peer("mesh", shape, n, "none", "m.mesh");
    int theirs = peer("solve", "m.mesh", space, order, "./").json().get("iterations").getAsInt();
    List<String> faces =
        space.equals("div") ? List.of("--curl", "C", "--edge-interpolation", "edgePi") : List.of();
    JsonObject ours =
        Programs.solve(
            folder,
            "threads",
            ranks,
            "--matrix",
            "A",
            "--gradient",
            "G",
            "--interpolation",
            "Pi",
            faces);
    assertThat(ours.get("iterations").getAsInt()).isLessThanOrEqualTo(Math.min(30, 2 * theirs));
  }
}
