package org.cochain;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.io.GmshFile;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.partition.CoordinateBisection;

/** A mesh of triangles or tetrahedra, partitioned over the ranks. */
public final class Mesh {
  final DistributedMesh cells;
  private final List<String> warnings;

  private Mesh(Ranks ranks, MeshPiece piece, List<String> warnings) {
    cells = CoordinateBisection.distribute(ranks.communicator, piece, 1);
    this.warnings = List.copyOf(warnings);
  }

  /** Collective. Reads a Gmsh file of version 2.2 or 4.1, in text or binary. */
  public static Mesh read(Ranks ranks, Path file) {
    GmshFile gmsh = GmshFile.read(ranks.communicator, file);
    return new Mesh(ranks, gmsh.piece(), gmsh.warnings());
  }

  /**
   * Collective. Generates {@code square:N}, {@code lshape:N}, {@code cube:N} or {@code fichera:N},
   * with N cells along a unit side.
   */
  public static Mesh builtIn(Ranks ranks, String name) {
    return new Mesh(ranks, BoxMesh.generate(ranks.communicator, name), List.of());
  }

  /** Returns 2 or 3. */
  public int dimension() {
    return cells.dimension();
  }

  /** Returns remarks on what the reader approximated or passed over, such as curved cells. */
  public List<String> warnings() {
    return warnings;
  }
}
