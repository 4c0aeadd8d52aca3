package org.cochain.internal.solver;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.virtual.VirtualDarcy;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.mesh.polytope.PolytopeSource;
import org.cochain.internal.mesh.refine.Hierarchy;

/**
 * What a problem is discretised on, which decides how. What makes a domain or a system is
 * collective.
 */
public sealed interface Domain {
  int dimension();

  /** On all ranks. */
  long cells();

  /** Halves the mesh size so many times. */
  Domain refined(int times);

  DiscreteSystem assemble(Formulation problem);

  /** The meshes, for a purpose that needs finite elements, which a refusal names. */
  Hierarchy meshes(String purpose);

  /** The refusal of all but finite elements. */
  static BadInputException needsElements(String purpose, String found) {
    return new BadInputException(
        "%s needs finite elements on a Gmsh, MFEM or built-in mesh, and does not apply to %s",
        purpose, found);
  }

  /** Cells of the usual shapes, for finite elements. */
  record Meshes(Hierarchy levels) implements Domain {
    @Override
    public int dimension() {
      return levels.finest().dimension();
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
    public DiscreteSystem assemble(Formulation problem) {
      return problem.assemble(levels);
    }

    @Override
    public Hierarchy meshes(String purpose) {
      return levels;
    }
  }

  /** Polygons or polyhedra, for virtual elements. */
  record Polytopes(PolytopeMesh mesh, long cells) implements Domain {
    public static Polytopes of(PolytopeSource source) {
      PolytopeMesh mesh = source.distribute();
      return new Polytopes(mesh, mesh.communicator().sum(mesh.cells().size()));
    }

    @Override
    public int dimension() {
      return mesh.dimension();
    }

    @Override
    public Domain refined(int times) {
      if (times != 0) {
        throw needsElements("refinement", "polytopes");
      }
      return this;
    }

    @Override
    public VirtualSystem assemble(Formulation problem) {
      BlockForm fields = problem.fields();
      if (problem.isLocal() || (fields != null && fields.kind() != BlockForm.Kind.DARCY)) {
        throw needsElements(
            fields == null || problem.isLocal()
                ? "the local coderivative"
                : "the " + fields.kind() + " problem",
            "polytopes");
      }
      if (!problem.data().polynomials().isLowest()) {
        throw needsElements("another order or family", "polytopes");
      }
      return VirtualSystem.of(
          fields == null
              ? VirtualEquations.of(mesh, problem.data())
              : new VirtualDarcy(mesh, problem.data()).equations());
    }

    @Override
    public Hierarchy meshes(String purpose) {
      throw needsElements(purpose, "polytopes");
    }
  }

  /** A box with knots, for tensor B-splines. */
  record Splines(SplineBox box) implements Domain {
    @Override
    public int dimension() {
      return box.dimension();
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
    public SplineSystem assemble(Formulation problem) {
      if (problem.fields() != null) {
        throw needsElements("the " + problem.fields().kind() + " problem", "splines");
      }
      if (!problem.data().polynomials().isLowest()) {
        throw needsElements("an order or a family", "splines, which have their own degree");
      }
      return SplineSystem.of(box, problem.data());
    }

    @Override
    public Hierarchy meshes(String purpose) {
      throw needsElements(purpose, "splines");
    }
  }
}
