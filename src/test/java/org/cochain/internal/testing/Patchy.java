package org.cochain.internal.testing;

import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;

/** Systems whose region "marked" is rounded patches, which no coarser mesh resolves. */
public final class Patchy {
  private Patchy() {}

  /** Collective. On a mesh that is refined so many times. */
  public static DeRhamSystem system(Communicator world, String mesh, int levels, WeakForm form) {
    return DeRhamSystem.assemble(
        StudyMeshes.marked(
            Hierarchy.of(Fixtures.mesh(world, mesh)).refined(levels, false),
            x -> Math.sin(9 * x[0] + 1) * Math.sin(8 * x[1] + 0.3) * Math.cos(7 * x[2]) > 0.25),
        form);
  }
}
