package org.cochain.internal.mesh.refine;

import org.cochain.internal.mesh.DistributedMesh;

/** The link between a mesh and a finer one that is nested in it. */
public sealed interface Refinement permits Lineage, BisectionHistory {
  DistributedMesh coarse();

  DistributedMesh fine();

  /** Collective. The link from the same coarse mesh to where the fine one has moved. */
  Refinement followedBy(Lineage move);
}
