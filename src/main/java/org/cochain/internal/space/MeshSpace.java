package org.cochain.internal.space;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.fem.nested.MeshStages;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Stretch;
import org.cochain.internal.mesh.refine.BisectionHistory;
import org.cochain.internal.mesh.refine.BoxCoarsening;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Refinement;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.jspecify.annotations.Nullable;

/** The lowest-order forms of one degree on the finest mesh of a hierarchy. */
public final class MeshSpace implements DiscreteSpace {
  /** What the spaces of all degrees on these meshes share. */
  private static final class Complex {
    private final Hierarchy given;
    private final List<SparseMatrix> derivatives = new ArrayList<>();
    private final Map<Integer, MeshSpace> spaces = new HashMap<>();
    private @Nullable Hierarchy extended;

    Complex(Hierarchy given) {
      this.given = given;
    }

    MeshSpace space(int degree) {
      while (derivatives.size() < degree) {
        derivatives.add(given.finest().incidence(derivatives.size() + 1));
      }
      return spaces.computeIfAbsent(
          degree, key -> new MeshSpace(this, List.copyOf(derivatives.subList(0, key))));
    }

    Hierarchy meshes() {
      if (extended == null) {
        extended = given.extendedDownwards();
      }
      return extended;
    }
  }

  private final Complex complex;
  private final List<SparseMatrix> derivatives;
  private final Map<Boolean, Nested> nested = new HashMap<>();
  private @Nullable FormSpace formSpace;
  private @Nullable SparseMatrix mass;

  private MeshSpace(Complex complex, List<SparseMatrix> derivatives) {
    this.complex = complex;
    this.derivatives = derivatives;
  }

  /** The space that the derivatives lead into. */
  public static MeshSpace of(Hierarchy meshes, List<SparseMatrix> derivatives) {
    Complex complex = new Complex(meshes);
    complex.derivatives.addAll(derivatives);
    return complex.space(derivatives.size());
  }

  @Override
  public List<SparseMatrix> derivatives() {
    return derivatives;
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    return complex.space(degree);
  }

  @Override
  public Optional<FormSpace> formSpace() {
    if (formSpace == null && degree() > 0) {
      formSpace =
          FormSpace.of(
              derivatives,
              IntStream.rangeClosed(1, degree())
                  .mapToObj(complex.given.finest()::measures)
                  .toList());
    }
    return Optional.ofNullable(formSpace);
  }

  @Override
  public Optional<SparseMatrix> mass() {
    if (mass == null) {
      mass = elements(0).unitMass();
    }
    return Optional.of(mass);
  }

  @Override
  public Optional<Coderivative> localCoderivative(int level) {
    FiniteElementSpace forms = elements(level);
    return Optional.of(
        new Coderivative(
            new LocalCoderivative(forms.potentials()).root(),
            Vector.wrap(forms.unknowns().layout(), forms.unitStiffness().diagonal())));
  }

  private FiniteElementSpace elements(int level) {
    List<Refinement> steps = level == 0 ? List.of() : complex.meshes().steps();
    return new FiniteElementSpace(
        level == 0 ? complex.given.finest() : steps.get(steps.size() - level).coarse(),
        degree(),
        false);
  }

  @Override
  public Nesting nesting() {
    List<Refinement> steps = complex.given.steps();
    DistributedMesh finest = complex.given.finest();
    if (steps.isEmpty() && !BoxCoarsening.applies(finest)) {
      return Nesting.NONE;
    }
    if (steps.stream().anyMatch(BisectionHistory.class::isInstance)) {
      return Nesting.BISECTED;
    }
    if (Stretch.of(finest.piece()).isTroublesome()) {
      return Nesting.STRETCHED;
    }
    return steps.isEmpty() ? Nesting.DERIVABLE : Nesting.SHRINKING;
  }

  @Override
  public Optional<Nested> nested(boolean byGeneration) {
    Hierarchy meshes = complex.meshes();
    if (meshes.steps().isEmpty()) {
      return Optional.of(new Nested(List.of(), this));
    }
    DistributedMesh coarsest = meshes.coarsest();
    return Optional.of(
        nested.computeIfAbsent(
            byGeneration,
            key ->
                new Nested(
                    MeshStages.of(meshes, derivatives, key),
                    new Complex(Hierarchy.of(coarsest)).space(degree()))));
  }
}
