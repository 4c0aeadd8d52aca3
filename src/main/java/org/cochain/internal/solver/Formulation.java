package org.cochain.internal.solver;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.fem.MixedForm;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.jspecify.annotations.Nullable;

/**
 * A problem, apart from any mesh.
 *
 * @param fields the problem of several fields on the same data, or null for one of a single field
 * @param isLocal whether the local coderivative eliminates sigma
 */
public record Formulation(WeakForm data, @Nullable BlockForm fields, boolean isLocal) {
  public Formulation {
    if (isLocal
        && (fields == null
            || !(fields.kind() == BlockForm.Kind.DARCY || fields.kind() == BlockForm.Kind.HODGE))) {
      throw new BadInputException("the local coderivative is for the problems darcy and hodge");
    }
  }

  public static Formulation of(WeakForm data) {
    return new Formulation(data, null, false);
  }

  public static Formulation of(BlockForm.Kind kind, WeakForm data) {
    return new Formulation(data, new BlockForm(kind, data, 1), false);
  }

  public Formulation withData(WeakForm changed) {
    return new Formulation(changed, fields == null ? null : fields.withData(changed), isLocal);
  }

  /** Collective. Assembles on the finest mesh. */
  public AssembledSystem assemble(Hierarchy meshes) {
    if (fields == null) {
      return DeRhamSystem.assemble(meshes, data);
    }
    return isLocal
        ? ReducedSystem.of(
            meshes, new MixedForm(fields, meshes.finest()).reduced(LocalCoderivative.identity()))
        : BlockSystem.assemble(meshes, fields);
  }
}
