package org.cochain.internal.mesh;

/**
 * What all ranks know of a mesh.
 *
 * @param source the file or name that the mesh came from, for messages
 * @param generationsPerLevel how many generations of bisection halve every edge; 0 until the
 *     vertices have generations
 */
public record MeshInfo(
    String source, int dimension, Tags regions, Tags boundaries, int generationsPerLevel) {
  public MeshInfo withGenerationsPerLevel(int generations) {
    return new MeshInfo(source, dimension, regions, boundaries, generations);
  }
}
