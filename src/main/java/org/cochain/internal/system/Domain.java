package org.cochain.internal.system;

import java.util.List;
import java.util.function.BiFunction;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.mesh.polytope.PolytopeSource;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Equation;

/**
 * What a problem is discretised on, which decides how. What makes a domain or a system is
 * collective.
 */
public sealed interface Domain {

  /** On all ranks. */
  long cells();

  /** Halves the mesh size so many times. */
  Domain refined(int times);

  /** Multiplies the coordinates by one factor, or by one for each axis. */
  Domain scaled(double[] factors);

  MeshInfo info();

  default int dimension() {
    return info().dimension();
  }

  DiscreteSystem assemble(Formulation problem);

  /** The meshes, for a purpose that needs finite elements, which a refusal names. */
  Hierarchy meshes(String purpose);

  default boolean hasFiniteElements() {
    return false;
  }

  /** Cells of the usual shapes, for finite elements. */
  record Meshes(Hierarchy levels) implements Domain {
    @Override
    public MeshInfo info() {
      return levels.finest().piece().info();
    }

    @Override
    public long cells() {
      return levels.finest().cellLayout().globalSize();
    }

    @Override
    public Domain refined(int times) {
      return new Meshes(levels.refined(times, false));
    }

    @Override
    public Domain scaled(double[] factors) {
      if (!levels.steps().isEmpty()) {
        throw new BadInputException("a mesh must be scaled before it is refined or bisected");
      }
      return new Meshes(Hierarchy.of(new DistributedMesh(levels.finest().piece().scaled(factors))));
    }

    @Override
    public DiscreteSystem assemble(Formulation problem) {
      return problem.assemble(levels);
    }

    @Override
    public Hierarchy meshes(String purpose) {
      return levels;
    }

    @Override
    public boolean hasFiniteElements() {
      return true;
    }
  }

  /**
   * Polygons or polyhedra, for virtual elements.
   *
   * @param asRead the tags of the source, without those that the mesh gives its bounding box
   */
  record Polytopes(PolytopeMesh mesh, long cells, MeshInfo asRead) implements Domain {
    public static Polytopes of(PolytopeSource source) {
      PolytopeMesh mesh = source.distribute();
      return new Polytopes(mesh, mesh.communicator().sum(mesh.cells().size()), source.info());
    }

    @Override
    public MeshInfo info() {
      return mesh.info();
    }

    @Override
    public Domain refined(int times) {
      if (times != 0) {
        throw Equation.needsElements("refinement", "polytopes");
      }
      return this;
    }

    @Override
    public Domain scaled(double[] factors) {
      return of(
          new PolytopeSource(mesh.communicator(), asRead, mesh.cells(), List.of()).scaled(factors));
    }

    @Override
    public VirtualSystem assemble(Formulation problem) {
      BiFunction<PolytopeMesh, WeakForm, VirtualEquations> assembly =
          problem.equation().onPolytopes();
      if (!problem.data().polynomials().isLowest()) {
        throw Equation.needsElements("another order or family", "polytopes");
      }
      return VirtualSystem.of(assembly.apply(mesh, problem.data()));
    }

    @Override
    public Hierarchy meshes(String purpose) {
      throw Equation.needsElements(purpose, "polytopes");
    }
  }

  /** A box with knots, for tensor B-splines. */
  record Splines(SplineBox box) implements Domain {
    @Override
    public MeshInfo info() {
      return MeshInfo.ofOneRegion(
          "splines", box.dimension(), BoxMesh.SIDES.subList(0, 2 * box.dimension()));
    }

    @Override
    public long cells() {
      return box.cells();
    }

    @Override
    public Domain refined(int times) {
      return new Splines(box.refined(times));
    }

    @Override
    public Domain scaled(double[] factors) {
      return new Splines(box.scaled(factors));
    }

    @Override
    public SplineSystem assemble(Formulation problem) {
      WeakForm form = problem.equation().onSplines(problem.data());
      if (!form.polynomials().isLowest()) {
        throw Equation.needsElements(
            "an order or a family", "splines, which have their own degree");
      }
      return SplineSystem.of(box, form);
    }

    @Override
    public Hierarchy meshes(String purpose) {
      throw Equation.needsElements(purpose, "splines");
    }
  }
}
