import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.MatrixMarketWriter;
import org.cochain.internal.io.MeshFile;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.solver.DeRhamSystem;

/**
 * Writes a system with unit coefficients, natural conditions and a random load as Matrix Market
 * files, for both solvers to read. Arguments: the space, the mesh and the folder. The space "modes"
 * gives the stiffness and the mass of a cavity.
 */
final class ExportSystem {
  private ExportSystem() {}

  public static void main(String[] arguments) {
    boolean isPencil = arguments[0].equals("modes");
    WeakForm form =
        isPencil
            ? WeakForm.of(Space.CURL).withBeta("*", 0)
            : WeakForm.of(Space.valueOf(arguments[0].toUpperCase(Locale.ROOT)))
                .withEssential(List.of());
    String mesh = arguments[1];
    Path folder = Path.of(arguments[2]);
    ThreadEngine.run(
        2,
        world -> {
          MeshSource source =
              BoxMesh.isName(mesh)
                  ? BoxMesh.generate(world, mesh)
                  : MeshFile.read(world, Path.of(mesh));
          DeRhamSystem system =
              DeRhamSystem.assemble(Partitioner.GEOMETRIC.distribute(source.piece()), form);
          for (int k = 0; k < system.degree(); k++) {
            MatrixMarketWriter.write(
                folder.resolve(k == 0 ? "G.mtx" : "C.mtx"), system.derivatives().get(k));
          }
          if (isPencil) {
            MatrixMarketWriter.write(folder.resolve("M.mtx"), mass(system));
          }
          if (system.degree() > 0) {
            MatrixMarketWriter.write(folder.resolve("coords.mtx"), system.geometry());
          }
          MatrixMarketWriter.write(
              folder.resolve("b.mtx"), List.of(Vector.random(system.matrix().range(), 1)));
          // Last, since it marks the folder as complete.
          MatrixMarketWriter.write(folder.resolve("A.mtx"), system.matrix());
        });
  }

  /** With unit essential rows, which both solvers leave out. */
  private static SparseMatrix mass(DeRhamSystem system) {
    FixedUnknowns fixed = FixedUnknowns.of(system.matrix());
    SparseMatrix free = fixed.removeFromBothSides(system.elements().unitMass());
    return Matrices.sum(List.of(free, Matrices.diagonal(Vector.wrap(free.range(), fixed.marks()))));
  }
}
