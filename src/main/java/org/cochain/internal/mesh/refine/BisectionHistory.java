package org.cochain.internal.mesh.refine;

import org.cochain.internal.mesh.DistributedMesh;

/**
 * Any number of rounds of bisection. The fine mesh's vertices know their parents and generations,
 * so the meshes in between are not kept.
 */
public record BisectionHistory(DistributedMesh coarse, DistributedMesh fine) implements Refinement {
  @Override
  public BisectionHistory followedBy(Lineage move) {
    return new BisectionHistory(coarse, move.fine());
  }
}
