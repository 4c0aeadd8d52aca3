package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.virtual.VirtualDarcy;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.fem.virtual.VirtualField;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.io.vtk.VtuFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.auxiliary.SparseSplitting;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.Jacobi;
import org.cochain.internal.studies.support.Sines;
import org.cochain.internal.system.VirtualSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Vtu;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VirtualElementTest {
  @TempDir Path folder;

  private static PolytopeMesh mesh(Communicator world, String name) {
    return (CutBoxes.isName(name)
            ? CutBoxes.generate(world, name)
            : VtuFile.read(world, Path.of(name)))
        .distribute();
  }

  private static VirtualSystem system(PolytopeMesh mesh, WeakForm form) {
    return VirtualSystem.of(VirtualEquations.of(mesh, form));
  }

  private static Map<String, VirtualField> solution(VirtualSystem system) {
    return system.equations().functions(Fixtures.solveClosely(system));
  }

  /** A cube less one corner, whose centroid does not see all faces, around the missing cube. */
  private String notched() {
    String points =
        "0 0 0,4 0 0,4 1 0,1 1 0,1 4 0,0 4 0,4 4 0,0 0 1,4 0 1,4 1 1,1 1 1,1 4 1,0 4 1,4 4 1.5";
    return Fixtures.write(
            folder,
            "m.vtu",
            Vtu.polyhedra(
                points,
                "0 1 2 3 4 5,7 8 9 10 11 12,0 1 8 7,1 2 9 8,2 3 10 9,3 4 11 10,4 5 12 11,5 0 7 12",
                "3 2 6 4,10 9 13 11,2 3 10 9,3 4 11 10,2 6 13 9,6 4 11 13"))
        .toString();
  }

  @ParameterizedTest
  @CsvSource({"polysquare:2,1", "slivers:1e-3,2", "cutcube:2,3", "polycube:1,7", "notched,2"})
  void thePatchTestHolds(String name, int ranks) {
    String source = name.equals("notched") ? notched() : name;
    ThreadEngine.run(
        ranks,
        world -> {
          PolytopeMesh mesh = mesh(world, source);
          Field linear = (x, value) -> value[0] = 1 + 2 * x[0] - x[1] + 3 * x[2];
          Field constant = (x, value) -> Arrays.setAll(value, c -> c == 0 ? 2 : c == 1 ? -1 : 3);
          for (Space space : Space.values()) {
            Field u = space == Space.GRAD ? linear : constant;
            WeakForm form =
                WeakForm.of(space).withAlpha("*", 5).withOnlySource(u).withBoundaryValue("all", u);
            assertThat(solution(system(mesh, form)).get("u").distance(u)).isLessThan(1e-8);
          }
          WeakForm flow =
              WeakForm.of(Space.DIV)
                  .withAlpha("*", 1e-6)
                  .withOnlySource(Field.ZERO)
                  .withBoundaryValue("*", linear);
          Field flux =
              (x, value) -> Arrays.setAll(value, c -> -1e-6 * (c == 0 ? 2 : c == 1 ? -1 : 3));
          assertThat(
                  solution(VirtualSystem.of(new VirtualDarcy(mesh, flow).equations()))
                      .get("flux")
                      .distance(flux))
              .isLessThan(1e-14);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theIncidencesFormAComplexWhoseEnergyIsThatOfARotation(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          PolytopeMesh mesh = mesh(world, "cutcube:2");
          VirtualSpace faces = VirtualSpace.of(mesh, Space.DIV);
          List<SparseMatrix> d =
              List.of(
                  faces.ofDegree(1).incidence(), faces.incidence(), faces.ofDegree(3).incidence());
          assertThat(
                  d.get(0).domain().globalSize()
                      - d.get(1).domain().globalSize()
                      + d.get(2).domain().globalSize()
                      - d.get(2).range().globalSize())
              .isOne();
          for (int k = 0; k < 2; k++) {
            assertThat(
                    d.get(k + 1)
                        .times(d.get(k).times(Vector.random(d.get(k).domain(), 1)))
                        .largest())
                .isLessThan(1e-14);
          }
          Field rotation =
              (x, value) -> Arrays.setAll(value, c -> c == 0 ? -x[1] : c == 1 ? x[0] : 0);
          WeakForm form =
              WeakForm.of(Space.CURL)
                  .withBeta("*", 0)
                  .withOnlySource(Field.ZERO)
                  .withBoundaryValue("*", rotation);
          assertThat(
                  solution(system(mesh, form))
                      .get("u")
                      .distanceOfDerivative(Field.constant(0, 0, 2)))
              .isLessThan(1e-9);
        });
  }

  @ParameterizedTest
  @CsvSource({"polysquare,4", "cutcube,4", "polycube,5"})
  void theErrorFallsAtFirstOrder(String family, int size) {
    ThreadEngine.run(
        2,
        world -> {
          List<PolytopeMesh> meshes =
              List.of(mesh(world, family + ":" + size), mesh(world, family + ":" + 2 * size));
          for (Space space : Space.values()) {
            Sines exact = new Sines(space, meshes.get(0).dimension());
            double[] errors =
                meshes.stream()
                    .map(mesh -> solution(system(mesh, exact.form())).get("u"))
                    .mapToDouble(
                        u -> Math.hypot(u.distance(exact.u()), u.distanceOfDerivative(exact.du())))
                    .toArray();
            assertThat(errors[0] / errors[1]).isBetween(1.8, 2.4);
          }
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "polysquare:12;auto;24",
        "cutcube:5;auto;24",
        "slivers:1e-6;auto;24",
        "polysquare:12;hx(cycle=additive,smoother=jacobi,matrices=virtual);45",
        "cutcube:5;hx(cycle=additive,smoother=jacobi,matrices=virtual);70"
      })
  void theCountsAgreeOnOneThreeAndEightRanks(String name, String spec, int most) {
    List<int[]> counts =
        IntStream.of(1, 3, 8)
            .mapToObj(
                ranks ->
                    ThreadEngine.call(
                            ranks,
                            world -> {
                              PolytopeMesh mesh = mesh(world, name);
                              return new int[] {
                                Fixtures.iterations(system(mesh, WeakForm.of(Space.CURL)), spec),
                                Fixtures.iterations(
                                    system(mesh, WeakForm.of(Space.DIV).withEssential(List.of())),
                                    spec),
                                Fixtures.iterations(
                                    VirtualSystem.of(
                                        new VirtualDarcy(mesh, WeakForm.of(Space.DIV)).equations()),
                                    spec)
                              };
                            })
                        .get(0))
            .toList();
    for (int problem = 0; problem < 3; problem++) {
      int serial = counts.get(0)[problem];
      assertThat(serial).isLessThanOrEqualTo(problem == 2 ? 2 * most : most);
      for (int[] parallel : counts) {
        assertThat(parallel[problem]).isCloseTo(serial, within(Math.max(2, serial / 10)));
      }
    }
  }

  @Test
  void theSuccessiveFormIsTheProductOfItsErrorsAndNeedsGmres() {
    VirtualSystem system =
        system(
            mesh(ThreadEngine.single(), "polysquare:1"),
            WeakForm.of(Space.DIV).withEssential(List.of()));
    double[][] a = Dense.of(system.matrix());
    double[][] one = Dense.identity(a.length);
    double[][] error =
        Dense.product(
            Stream.of("potentials(direct)", "fields(direct)", "jacobi")
                .map(
                    spec ->
                        Dense.plus(
                            one,
                            -1,
                            Dense.product(
                                Dense.of(
                                    Methods.parse(spec)
                                        .build(
                                            system.context(
                                                system.newOperator(),
                                                system.newSpaces(),
                                                SetupContext.Setup.once()))),
                                a)))
                .toArray(double[][][]::new));
    FormSpace lowest = system.newSpaces().get(0).formSpace().orElseThrow();
    FormSpace byComponent = FormSpace.given(List.of(lowest.derivative()), lowest.interpolations());
    Preconditioner b =
        new HiptmairXu(HiptmairXu.Cycle.SUCCESSIVE, new Jacobi(1))
            .build(
                new SparseSplitting(
                    StoredMatrix.assembled(system.matrix()),
                    byComponent,
                    new SparseSplitting.NodalSolvers(DirectSolve::new, DirectSolve::new),
                    null));
    Dense.assertClose(Dense.plus(one, -1, Dense.product(Dense.of(b), a)), error);
    assertThatThrownBy(() -> Fixtures.solve(system, "hx(cycle=successive)"))
        .hasMessageContaining("not symmetric; use gmres");
  }
}
