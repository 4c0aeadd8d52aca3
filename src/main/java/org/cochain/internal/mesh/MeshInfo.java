package org.cochain.internal.mesh;

import java.util.List;

/**
 * What all ranks know of a mesh.
 *
 * @param source the file or name that the mesh came from, for messages
 * @param generationsPerLevel how many generations of bisection halve every edge; 0 until the
 *     vertices have generations
 */
public record MeshInfo(
    String source, int dimension, Tags regions, Tags boundaries, int generationsPerLevel) {
  /** That of a mesh whose one region is named "domain". */
  public static MeshInfo ofOneRegion(String source, int dimension, List<String> boundaries) {
    Tags region = Tags.named("region", List.of("domain"));
    return new MeshInfo(source, dimension, region, Tags.named("boundary", boundaries), 0);
  }

  public MeshInfo withGenerationsPerLevel(int generations) {
    return new MeshInfo(source, dimension, regions, boundaries, generations);
  }
}
