package org.cochain.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Function;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.Term;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solve.adapt.Strategy;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;

class EquationTest {
  /** All that a further problem needs: here, two uncoupled copies of (du, dv) + (u, v) = (f, v). */
  private record Twins() implements Equation {
    @Override
    public String name() {
      return "twin";
    }

    @Override
    public List<Space> spaces() {
      return List.of(Space.GRAD);
    }

    @Override
    public BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
      FiniteElementSpace space = data.elements(mesh);
      Assembly assembly = new Assembly(space);
      SparseMatrix a = assembly.matrix(Term.stiffness(data.alpha()), Term.mass(Coefficient.of(1)));
      Function<String, BlockEquations.Row> row =
          name ->
              new BlockEquations.Row(
                  name, data.conditions(space), a, a, 1, data.load(assembly, mesh));
      return BlockEquations.of(row.apply("u"), row.apply("v"), a.scaled(0), 0);
    }
  }

  private static final WeakForm DATA = WeakForm.of(Space.GRAD);
  private static final Formulation TWINS = new Formulation(new Twins(), DATA);

  @Test
  void anEquationOfOneClassIsSolved() {
    ThreadEngine.run(
        2,
        world -> {
          Hierarchy meshes = StudyMeshes.builtIn(world, "square:4");
          double single =
              Fixtures.solveAndCheck(DeRhamSystem.assemble(meshes, DATA), "auto").solution().norm();
          assertThat(Fixtures.solveAndCheck(TWINS.assemble(meshes), "auto").solution().norm())
              .isCloseTo(Math.sqrt(2) * single, withinPercentage(1e-4));
        });
  }

  @Test
  void whatItDoesNotOfferIsRefusedByName() {
    Equation twins = TWINS.equation();
    assertThatThrownBy(twins::onPolytopes).hasMessageContainingAll("the twin problem", "polytopes");
    assertThatThrownBy(() -> twins.onSplines(DATA))
        .hasMessageContainingAll("the twin problem", "splines");
    assertThatThrownBy(() -> Strategy.of(null, TWINS))
        .hasMessage("there is no error estimator for the twin problem");
    assertThatThrownBy(() -> TWINS.withData(WeakForm.of(Space.DIV)))
        .hasMessage("the twin problem does not exist in the space div");
  }

  @Test
  void aBetaIsRefusedUnlessItRestatesTheDefault() {
    assertThatThrownBy(() -> TWINS.withData(DATA.withBeta("*", 2)))
        .hasMessage("the twin problem has no beta");
    assertThatThrownBy(() -> TWINS.withData(DATA.withBeta("air", 1)))
        .hasMessage("the twin problem has no beta");
    assertThat(TWINS.withData(DATA.withBeta("*", 1))).isEqualTo(TWINS);
  }

  @Test
  void termsWithTheSameOperatorAddUp() {
    FiniteElementSpace space =
        FiniteElementSpace.of(Fixtures.shaken(ThreadEngine.single(), "square", 2), Space.CURL);
    SparseMatrix sum =
        new Assembly(space)
            .matrix(
                Term.mass(Coefficient.of(2)),
                Term.stiffness(Coefficient.of(7)),
                Term.mass(Coefficient.of(3)));
    Dense.assertClose(
        Dense.of(sum),
        Dense.of(
            Matrices.sum(List.of(space.unitMass().scaled(5), space.unitStiffness().scaled(7)))));
  }
}
