package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Meshes from other projects, and from Gmsh in each way that it saves them. */
class ForeignMeshesIT {
  @TempDir Path folder;

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "gmsh/cpw_lumped_0.msh,14628",
    "gmsh/nested_cubes.msh,520",
    "gmsh/cylinder_tet.msh,288",
    "gmsh/mesh-3d-box-innersphere.msh,577",
    "gmsh/gmsh-3d-ascii-64.msh,364",
    "gmsh/gmsh-3d-binary-32.msh,364",
    "gmsh/doublet-tet.msh,2",
    "gmsh/pyr_tet.msh,210",
    "gmsh/insulated-4.1.msh,111",
    "mfem/beam-tet.mesh,48",
    "mfem/fichera.mesh,7",
    "mfem/fichera-mixed.mesh,14",
    "mfem/fichera-tet.mesh,42",
    "mfem/star.mesh,20",
    "mfem/toroid-wedge.mesh,6",
    "mfem/periodic-cube.mesh,27"
  })
  void solvesInEverySpaceOnOneAndThreeRanksBeforeAndAfterRefinement(String name, long cells) {
    Path file = Prerequisites.shared("corpus/" + name);
    List<List<Double>> energies = new ArrayList<>();
    for (int ranks : new int[] {1, 3}) {
      energies.add(
          ThreadEngine.call(
                  ranks,
                  world -> {
                    Hierarchy levels =
                        Hierarchy.of(Fixtures.mesh(world, file.toString())).refined(1, false);
                    assertThat(levels.coarsest().cellLayout().globalSize()).isEqualTo(cells);
                    return Stream.of(levels.coarsest(), levels.finest())
                        .flatMap(ForeignMeshesIT::energies)
                        .toList();
                  })
              .get(0));
    }
    for (int i = 0; i < energies.get(0).size(); i++) {
      assertThat(energies.get(1).get(i))
          .isPositive()
          .isCloseTo(energies.get(0).get(i), withinPercentage(1e-6));
    }
  }

  /** With natural conditions, since the coarsest of these meshes have no inner vertex. */
  private static Stream<Double> energies(DistributedMesh mesh) {
    return Stream.of(Space.values())
        .map(
            space -> {
              DeRhamSystem system =
                  DeRhamSystem.assemble(mesh, WeakForm.of(space).withEssential(List.of()));
              PreparedSolver.Outcome outcome = Fixtures.solveAndCheck(system, "auto");
              assertThat(outcome.result().iterations()).isLessThanOrEqualTo(35);
              return system.rhs().dot(outcome.solution());
            });
  }

  private String gmsh(String geometry, String flags) {
    Prerequisites.program("gmsh", "gmsh");
    Fixtures.write(folder, "m.geo", geometry);
    Programs.run(folder, "gmsh", "m.geo", "-o", "m.msh", List.of(flags.split(" "))).succeeded();
    return folder.resolve("m.msh").toString();
  }

  @Tag("slow")
  @Test
  void everyFormatOrderAndPartitioningGivesTheSameProblem() {
    String geometry =
        Programs.read(Programs.ROOT.resolve("partitions/mixed.geo"))
            + "Physical Volume(\"ends\") = {prisms[1], tetrahedra[1]}; Physical Surface(\"joint\")"
            + " = {joint[0]};\n";
    WeakForm form =
        WeakForm.of(Space.DIV)
            .withAlpha("ends", 3)
            .withBeta("prisms", 5)
            .withEssential(List.of("wall", "joint"))
            .withSource("*", Field.of(x -> x));
    List<MeshFacts> facts = new ArrayList<>();
    List<Double> energies = new ArrayList<>();
    for (String flags :
        List.of(
            "msh41",
            "msh41 -bin",
            "msh22",
            "msh22 -bin",
            "msh41 -save_all -save_parametric",
            "msh22 -bin -order 2",
            "msh41 -bin -order 3",
            "msh41 -order 4",
            "msh22 -order 5",
            "msh41 -order 2 -setnumber incomplete 1",
            "msh41 -order 3 -setnumber incomplete 1",
            "msh41 -order 4 -setnumber incomplete 1",
            "msh41 -order 5 -setnumber incomplete 1",
            "msh41 -part 3",
            "msh41 -bin -part 3 -part_ghosts",
            "msh22 -part 3")) {
      String file =
          gmsh(
              "DefineConstant[incomplete = 0]; Mesh.SecondOrderIncomplete = incomplete;\n"
                  + geometry,
              "-3 -format " + flags);
      DistributedMesh mesh = Fixtures.mesh(ThreadEngine.single(), file);
      facts.add(MeshFacts.of(mesh));
      energies.add(Fixtures.energy(DeRhamSystem.assemble(mesh, form)));
      facts.get(facts.size() - 1).assertSameDomainAs(facts.get(0));
      // Gmsh numbers the nodes anew, and the numbers choose the pyramids' diagonals.
      assertThat(energies.get(energies.size() - 1))
          .as(flags)
          .isPositive()
          .isCloseTo(energies.get(0), withinPercentage(0.01));
    }
    // The joint is seen from both sides.
    assertThat(facts.get(0).taggedArea()).isCloseTo(14 + 2, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"msh41", "msh41 -bin", "msh22", "msh22 -bin -order 2"})
  void periodicSidesAreJoined(String flags) {
    String file =
        gmsh(
            """
            SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3}; Mesh.MeshSizeMax = 0.5;
            Periodic Surface{2} = {1} Translate{1, 0, 0};
            Periodic Surface{4} = {3} Translate{0, 2, 0};
            """,
            "-3 -format " + flags);
    ThreadEngine.run(
        3,
        world -> {
          MeshFacts facts = MeshFacts.of(Fixtures.mesh(world, file));
          assertThat(facts.euler()).isZero();
          assertThat(new double[] {facts.volume(), facts.outerArea()})
              .containsExactly(new double[] {6, 4}, within(1e-10));
        });
  }

  /**
   * On a quarter of a ring, the field that circles the axis is periodic, and beta u = f holds it.
   */
  @ParameterizedTest
  @EnumSource(names = {"CURL", "DIV"})
  void aSectorIsJoinedByItsTurn(Space space) {
    String file =
        gmsh(
            """
            Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
            Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
            Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 0.1;
            Periodic Curve{3} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 2};
            """,
            "-2");
    // Free of curl and of divergence, so it meets the natural condition of either space.
    UnaryOperator<double[]> u =
        x -> new double[] {-x[1] / Vectors.dot(x, x), x[0] / Vectors.dot(x, x)};
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh =
              Hierarchy.of(Fixtures.mesh(world, file)).refined(1, false).finest();
          assertThat(MeshFacts.of(mesh).outerArea())
              .isCloseTo(1.5 * Math.PI, withinPercentage(0.1));
          DeRhamSystem system =
              DeRhamSystem.assemble(
                  mesh, WeakForm.of(space).withEssential(List.of()).withSource("*", Field.of(u)));
          PreparedSolver.Outcome outcome = Fixtures.solveAndCheck(system, "auto");
          assertThat(outcome.result().iterations()).isLessThanOrEqualTo(30);
          assertThat(
                  new DiscreteField(system.elements(), outcome.solution())
                      .distance(DiscreteField::value, u))
              .isLessThan(0.03);
        });
  }
}
