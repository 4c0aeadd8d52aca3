package org.cochain.internal.fem;

import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;

/** A space on a mesh, with one unknown on each entity of its degree. */
public record FiniteElementSpace(DistributedMesh mesh, Space space) {
  public int degree() {
    return space.degree(mesh.dimension());
  }

  public Entities unknowns() {
    return mesh.entities(degree());
  }

  /** A new cursor over the cells' basis functions. */
  public WhitneyElement element() {
    return new WhitneyElement(mesh, space);
  }

  public int components() {
    return space.components(mesh.dimension());
  }

  public int derivativeComponents() {
    return space.derivativeComponents(mesh.dimension());
  }
}
