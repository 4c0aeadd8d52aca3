package org.cochain.internal.precond;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.nested.MeshStages;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.EdgeVectors;
import org.cochain.internal.linalg.kernel.FieldTransfer;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.auxiliary.Measures;
import org.cochain.internal.precond.auxiliary.SparseSplitting;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.LowestInterpolation;
import org.cochain.internal.precond.smoother.Jacobi;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.space.MeshSpace;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class HiptmairXuTest {
  private static FormSpace formSpace(DistributedMesh mesh, Space space) {
    return MeshSpace.of(
            Hierarchy.of(mesh), MeshStages.derivatives(mesh, space.degree(mesh.dimension())))
        .formSpace()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {Fixtures.BRACKET, Fixtures.MIXED})
  void normalsFromBareMatricesAreThoseOfTheMesh(String name) {
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, name);
          List<Vector> normals =
              Measures.of(MeshStages.derivatives(mesh, 2), mesh.coordinates()).get(1);
          for (int axis = 0; axis < 3; axis++) {
            assertThat(normals.get(axis).values())
                .containsExactly(mesh.measures(2).get(axis).values(), within(1e-14));
          }
        });
  }

  /** The algebraic Pi against the elements' own unknowns, on a field that P1 holds exactly. */
  @ParameterizedTest
  @CsvSource({"square,CURL,1", "square,CURL,7", "cube,CURL,2", "cube,DIV,3", "cube,DIV,7"})
  void nodalInterpolationIsExactForAffineFields(String shape, Space space, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh mesh = Fixtures.shaken(world, shape, 3);
          int d = mesh.dimension();
          UnaryOperator<double[]> affine =
              x ->
                  Arrays.copyOf(
                      new double[] {1 + 2 * x[1] - x[2], x[0] - 3 * x[1], 4 * x[2] + x[0]}, d);
          LowestInterpolation pi = (LowestInterpolation) formSpace(mesh, space).interpolation();
          List<Vector> axes = mesh.coordinates();
          List<Vector> nodal = new ArrayList<>();
          for (int c = 0; c < d; c++) {
            Vector component = Vector.zeros(pi.mean().domain());
            for (int i = 0; i < component.values().length; i++) {
              int vertex = i;
              double[] x = axes.stream().mapToDouble(axis -> axis.values()[vertex]).toArray();
              component.values()[i] = affine.apply(Arrays.copyOf(x, 3))[c];
            }
            nodal.add(component);
          }
          Vector field = Vector.zeros(pi.mean().range());
          new FieldTransfer(EdgeVectors.of(pi.constantFields()), pi.mean())
              .prolongAdd(1, nodal, field);
          assertThat(field.values())
              .containsExactly(
                  FiniteElementSpace.of(mesh, space).interpolate(Field.of(affine)).values(),
                  within(1e-13));
        });
  }

  /** With exact nodal solves, both cycles can be written down in dense algebra. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void bothCyclesEqualTheirFormulas(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh mesh = Fixtures.shaken(world, "cube", 2);
          StoredMatrix matrix =
              StoredMatrix.of(
                  WeakForm.of(Space.CURL).withEssential(List.of()).assemble(mesh).matrix());
          FormSpace edges = formSpace(mesh, Space.CURL);
          double[][] a = Dense.of(matrix.sparse());
          double[][] g = Dense.of(mesh.incidence(1));
          int vertices = g[0].length;
          List<double[][]> components =
              IntStream.range(0, 3)
                  .mapToObj(c -> Dense.of(edges.interpolation().component(c)))
                  .toList();
          double[][] pi =
              Dense.build(a.length, 3 * vertices, (i, j) -> components.get(j % 3)[i][j / 3]);
          double[][] vector = Dense.product(Dense.transpose(pi), a, pi);
          double[][] laplacian =
              Dense.build(
                  3 * vertices,
                  3 * vertices,
                  (i, j) ->
                      i % 3 != j % 3
                          ? 0
                          : IntStream.range(0, 3)
                                  .mapToDouble(c -> vector[i / 3 * 3 + c][j / 3 * 3 + c])
                                  .sum()
                              / 2);
          // G'AG is singular; any generalised inverse gives the same G (G'AG)^- G'.
          double[][] grounded =
              Dense.plus(
                  Dense.product(Dense.transpose(g), a, g),
                  1,
                  Dense.build(vertices, vertices, (i, j) -> 1));
          double[][] corrections =
              Dense.plus(
                  Dense.product(pi, Dense.inverse(laplacian), Dense.transpose(pi)),
                  1,
                  Dense.product(g, Dense.inverse(grounded), Dense.transpose(g)));
          SmootherRecipe jacobi = new Jacobi(1)::smoother;
          double[][] s = Dense.of(jacobi.build(matrix));

          Splitting exact =
              new SparseSplitting(
                  matrix,
                  edges,
                  new SparseSplitting.NodalSolvers(DirectSolve::new, DirectSolve::new),
                  null);
          Function<HiptmairXu.Cycle, double[][]> method =
              cycle -> Dense.of(new HiptmairXu(cycle, jacobi).build(exact));
          Dense.assertClose(method.apply(HiptmairXu.Cycle.ADDITIVE), Dense.plus(s, 1, corrections));
          Dense.assertClose(
              errorOf(method.apply(HiptmairXu.Cycle.MULTIPLICATIVE), a),
              Dense.product(errorOf(s, a), errorOf(corrections, a), errorOf(s, a)));
        });
  }

  private static double[][] errorOf(double[][] b, double[][] a) {
    return Dense.plus(Dense.identity(a.length), -1, Dense.product(b, a));
  }

  @ParameterizedTest
  @CsvSource({"CURL,hx,1", "CURL,hx(cycle=additive),3", "DIV,hx,7", "DIV,hx(cycle=additive),2"})
  void isSymmetricPositiveDefiniteWithMixedConditions(Space space, String spec, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DeRhamSystem system =
              Fixtures.system(
                  world, "cube:2", WeakForm.of(space).withEssential(List.of("xmin", "zmax")));
          double[][] b = Dense.of(Fixtures.preconditioner(system, spec));
          Dense.assertClose(b, Dense.transpose(b));
          assertThat(Dense.isPositiveDefinite(b)).isTrue();
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "hx;25",
        "hx(cycle=additive);60",
        "hx(smoother=chebyshev(degree=3),nodal=amg(smoother=chebyshev));25",
        "hx(smoother=jacobi,nodal=amg(smoother=jacobi(sweeps=2),threshold=0.3));45",
        "hx(smoother=gauss-seidel(sweeps=2));22"
      })
  void everyVariantSolvesEdgeAndFaceProblems(String spec, int most) {
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      ThreadEngine.run(
          3,
          world ->
              assertThat(
                      Fixtures.iterations(
                          Fixtures.system(world, Fixtures.COIL, WeakForm.of(space)), spec))
                  .isLessThanOrEqualTo(most));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"CURL,*", "CURL,air", "DIV,*", "DIV,air", "GRAD,*"})
  void aVanishingBetaCostsAtMostTwiceTheIterations(Space space, String region) {
    ThreadEngine.run(
        3,
        world -> {
          for (List<String> essential : List.of(List.of("all"), List.<String>of())) {
            WeakForm form = WeakForm.of(space).withEssential(essential);
            int unit = Fixtures.iterations(Fixtures.system(world, Fixtures.COIL, form), "auto");
            assertThat(
                    Fixtures.iterations(
                        Fixtures.system(world, Fixtures.COIL, form.withBeta(region, 0)), "auto"))
                .isLessThanOrEqualTo(2 * unit);
          }
        });
  }

  @ParameterizedTest
  @EnumSource(Space.class)
  void theCountDoesNotDependOnUnits(Space space) {
    ThreadEngine.run(
        2,
        world -> {
          WeakForm form = WeakForm.of(space);
          double length = 0x1p-30;
          DistributedMesh tiny =
              Partitioner.GRAPH.distribute(Fixtures.piece(world, Fixtures.COIL).scaled(length));
          WeakForm rescaled = form.withAlpha("*", 0x1p80).withBeta("*", 0x1p80 / length / length);
          assertThat(Fixtures.iterations(DeRhamSystem.assemble(tiny, rescaled), "auto"))
              .isEqualTo(Fixtures.iterations(Fixtures.system(world, Fixtures.COIL, form), "auto"));
        });
  }
}
