package org.cochain.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.BlockSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The problems of two fields against exact solutions on the unit box. */
class BlockProblemsTest {
  private static final double ALPHA = 2;
  private static final double[] SOLENOIDAL = {1, 2, -3};
  private static final double[] GENERAL = {1, 2, 4};
  private static final double EIGENVALUE = 3 * Math.PI * Math.PI;

  /**
   * An eigenfunction of the vector Laplacian, with no tangential or with no normal part on the
   * boundary.
   */
  private static UnaryOperator<double[]> mode(boolean isNormal, double scale, double[] amplitudes) {
    return x ->
        IntStream.range(0, 3)
            .mapToDouble(
                c ->
                    scale
                        * amplitudes[c]
                        * IntStream.range(0, 3)
                            .mapToDouble(
                                axis ->
                                    (axis == c) == isNormal
                                        ? Math.cos(Math.PI * x[axis])
                                        : Math.sin(Math.PI * x[axis]))
                            .reduce(1, (a, b) -> a * b))
            .toArray();
  }

  private static UnaryOperator<double[]> product(DoubleUnaryOperator factor, double scale) {
    return x ->
        new double[] {
          DoubleStream.of(x)
              .map(t -> factor.applyAsDouble(Math.PI * t))
              .reduce(scale, (a, b) -> a * b)
        };
  }

  private static WeakForm data(Space space, UnaryOperator<double[]> source) {
    return WeakForm.of(space).withAlpha("*", ALPHA).withSource("*", Field.of(source));
  }

  private static List<DiscreteField> solve(Hierarchy meshes, Formulation form) {
    BlockSystem system = Equations.blocks(meshes, form);
    return List.copyOf(system.fields(Fixtures.solveAndCheck(system, "auto").solution()).values());
  }

  private static void assertFirstOrder(
      int ranks, Formulation form, List<UnaryOperator<double[]>> exact) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy coarse = Hierarchy.of(Fixtures.shaken(world, "cube", 4));
          List<DiscreteField> before = solve(coarse, form);
          List<DiscreteField> after = solve(coarse.refined(1, false), form);
          for (int field = 0; field < 2; field++) {
            assertThat(
                    before.get(field).distance(DiscreteField::value, exact.get(field))
                        / after.get(field).distance(DiscreteField::value, exact.get(field)))
                .as("field %d", field)
                .isGreaterThan(1.75);
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void darcyConverges(int ranks) {
    UnaryOperator<double[]> pressure = product(Math::cos, 1);
    assertFirstOrder(
        ranks,
        new Formulation(
            new Darcy(),
            data(Space.DIV, product(Math::cos, ALPHA * EIGENVALUE))
                .withBoundaryValue("*", Field.of(pressure))),
        List.of(mode(false, ALPHA * Math.PI, new double[] {1, 1, 1}), pressure));
  }

  @ParameterizedTest
  @CsvSource({"square:3,2", "quadsquare:3,7", "cube:1,7", "hexcube:2,3"})
  void aUniformFlowBetweenTwoPressuresIsExact(String mesh, int ranks) {
    WeakForm data =
        WeakForm.of(Space.DIV)
            .withAlpha("*", ALPHA)
            .withSource("*", Field.ZERO)
            .withEssential(List.of("xmin", "xmax"))
            .withBoundaryValue("xmin", Field.constant(5));
    ThreadEngine.run(
        ranks,
        world -> {
          List<DiscreteField> fields =
              solve(StudyMeshes.builtIn(world, mesh), new Formulation(new Darcy(), data));
          assertThat(fields.get(0).distance(DiscreteField::value, x -> new double[] {5 * ALPHA}))
              .isLessThan(1e-6);
          MeshPiece piece = fields.get(1).space().mesh().piece();
          for (int cell = 0; cell < piece.cells().size(); cell++) {
            assertThat(fields.get(1).mean(cell, DiscreteField::value)[0])
                .isCloseTo(5 * (1 - piece.centroid(cell)[0]), within(1e-6));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"CURL,true,3", "CURL,false,2", "DIV,true,1", "DIV,false,3"})
  void theHodgeLaplacianConverges(Space space, boolean isEssential, int ranks) {
    boolean isNormal = isEssential == (space == Space.CURL);
    double scale = ALPHA * Math.PI * (isNormal ? 1 : -1);
    // Minus the divergence, or the curl, times alpha.
    UnaryOperator<double[]> sigma =
        space == Space.CURL
            ? product(isNormal ? Math::sin : Math::cos, 7 * scale)
            : mode(!isNormal, scale, new double[] {2, -3, 1});
    WeakForm data =
        data(space, mode(isNormal, ALPHA * EIGENVALUE, GENERAL))
            .withEssential(isEssential ? List.of("all") : List.of());
    assertFirstOrder(
        ranks,
        new Formulation(new HodgeLaplace(), data),
        List.of(sigma, mode(isNormal, 1, GENERAL)));
  }

  @Test
  void theMultiplierTakesTheGradientInTheSource() {
    double[] source =
        DoubleStream.of(SOLENOIDAL)
            .map(amplitude -> ALPHA * EIGENVALUE * amplitude + 9 * Math.PI)
            .toArray();
    assertFirstOrder(
        3,
        new Formulation(new GaugedMagnetostatics(), data(Space.CURL, mode(true, 1, source))),
        List.of(mode(true, 1, SOLENOIDAL), product(Math::sin, 9)));
  }

  @Test
  void eddyCurrentsLagBehindTheirSource() {
    double stiffness = ALPHA * EIGENVALUE;
    double squaredModulus = stiffness * stiffness + 50 * 50;
    assertFirstOrder(
        2,
        new Formulation(
            new EddyCurrents(10),
            data(Space.CURL, mode(true, squaredModulus, SOLENOIDAL)).withBeta("*", 5)),
        List.of(mode(true, stiffness, SOLENOIDAL), mode(true, -50, SOLENOIDAL)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e2, 1e4, 1e8})
  void eddyCurrentCountsAreBoundedInTheFrequency(double omega) {
    ThreadEngine.run(
        2,
        world ->
            assertThat(
                    Fixtures.iterations(
                        Equations.blocks(
                            StudyMeshes.builtIn(world, "cube:8"),
                            new Formulation(new EddyCurrents(omega), WeakForm.of(Space.CURL))),
                        "auto"))
                .isLessThanOrEqualTo(36));
  }

  @ParameterizedTest
  @CsvSource({"DARCY,DIV", "HODGE,CURL", "HODGE,DIV", "MAGNETOSTATICS,CURL"})
  void countsDoNotDependOnUnits(String kind, Space space) {
    ThreadEngine.run(
        3,
        world -> {
          int[] counts =
              DoubleStream.of(1, 0x1p-20)
                  .mapToInt(
                      length ->
                          Fixtures.iterations(
                              Equations.blocks(
                                  Hierarchy.of(
                                      Partitioner.GRAPH.distribute(
                                          Fixtures.piece(world, Fixtures.BRACKET).scaled(length))),
                                  new Formulation(
                                      Equations.named(kind, 1),
                                      WeakForm.of(space).withAlpha("*", 1 / length))),
                              "auto"))
                  .toArray();
          assertThat(counts[1]).isCloseTo(counts[0], within(1));
        });
  }

  @ParameterizedTest
  @CsvSource({"DARCY,DIV,3", "EDDY,CURL,7"})
  void theTriangularFormInvertsTheSignedNormsAndTheCoupling(String kind, Space space, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          BlockSystem system =
              Equations.blocks(
                  StudyMeshes.builtIn(world, "square:3"),
                  new Formulation(Equations.named(kind, 5), WeakForm.of(space)));
          BlockEquations.Unknown first = system.equations().fields().get(0);
          BlockEquations.Unknown second = system.equations().fields().get(1);
          SparseMatrix lower =
              system
                  .equations()
                  .blocks()
                  .assemble(
                      List.of(
                          List.of(
                              first.norm().scaled(first.sign()),
                              Matrices.zero(first.norm().range(), second.norm().range())),
                          List.of(second.before().get(0), second.norm().scaled(second.sign()))));
          Dense.assertClose(
              Dense.of(Fixtures.preconditioner(system, "triangular(direct,direct)")),
              Dense.inverse(Dense.of(lower)));
        });
  }
}
