package org.cochain.internal.fem.nested;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.BisectionHistory;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.mesh.refine.Refinement;
import org.cochain.internal.precond.setup.Stage;

/** Turns the steps of a mesh hierarchy into those of its spaces. All is collective. */
public final class MeshStages {
  private MeshStages() {}

  /** The derivatives that lead from a mesh's vertices to its forms of a degree. */
  public static List<SparseMatrix> derivatives(DistributedMesh mesh, int degree) {
    return IntStream.rangeClosed(1, degree).mapToObj(mesh::incidence).toList();
  }

  /**
   * The stages from the finest mesh, whose derivatives are given, down to the coarsest.
   *
   * @param byGeneration whether each generation of bisections is a level, or as many as halve every
   *     edge
   */
  public static List<Stage> of(Hierarchy meshes, List<SparseMatrix> finest, boolean byGeneration) {
    int degree = finest.size();
    List<Stage> stages = new ArrayList<>();
    for (int k = meshes.steps().size() - 1; k >= 0; k--) {
      Refinement step = meshes.steps().get(k);
      List<SparseMatrix> derivatives = stages.isEmpty() ? finest : derivatives(step.fine(), degree);
      if (step instanceof Lineage lineage) {
        stages.add(new Stage.Whole(derivatives, Prolongation.of(lineage, degree)));
      } else {
        stages.addAll(BisectionStages.of((BisectionHistory) step, derivatives, byGeneration));
      }
    }
    return stages;
  }
}
