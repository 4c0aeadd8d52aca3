import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.output.ExportedSystem;

/**
 * Writes a system with natural conditions as Matrix Market files, for both solvers to read.
 * Arguments: the space, the mesh, its halvings, the variant and the folder. The space "modes" gives
 * the stiffness and the mass of a cavity. The load is random, but in the variant "nested" it is
 * that of {@code solve}.
 */
final class ExportSystem {
  private ExportSystem() {}

  public static void main(String[] arguments) {
    String space = arguments[0];
    String mesh = arguments[1];
    int halvings = Integer.parseInt(arguments[2]);
    String variant = arguments[3];
    Path folder = Path.of(arguments[4]);
    ThreadEngine.run(
        2,
        world -> {
          MeshSource source =
              BoxMesh.isName(mesh)
                  ? BoxMesh.generate(world, mesh)
                  : MeshFile.read(world, Path.of(mesh));
          Hierarchy meshes =
              Hierarchy.of(Partitioner.GEOMETRIC.distribute(source.piece()))
                  .refined(halvings, false);
          DeRhamSystem system = DeRhamSystem.assemble(meshes, form(space, variant));
          if (space.equals("modes")) {
            MatrixMarketWriter.write(folder.resolve("M.mtx"), mass(system));
          }
          ExportedSystem.of(
                  variant.equals("nested")
                      ? system
                      : system.withLoad(Vector.random(system.matrix().range(), 1)),
                  ExportedSystem.Order.RANKS)
              .write(folder, ExportedSystem.Format.MTX);
        });
  }

  private static WeakForm form(String space, String variant) {
    if (space.equals("modes")) {
      return WeakForm.of(Space.CURL).withBeta("*", 0);
    }
    WeakForm unit =
        WeakForm.of(Space.valueOf(space.toUpperCase(Locale.ROOT))).withEssential(List.of());
    return variant.equals("jump")
        ? unit.withAlpha("*", 1e-3).withAlpha("air", 1).withBeta("*", 1e3).withBeta("air", 1e-3)
        : unit;
  }

  /** With unit essential rows, which both solvers leave out. */
  private static SparseMatrix mass(DeRhamSystem system) {
    FixedUnknowns fixed = RowStatus.detect(system.matrix()).fixed();
    SparseMatrix free = fixed.removeFromBothSides(system.elements().unitMass());
    return Matrices.sum(List.of(free, Matrices.diagonal(Vector.wrap(free.range(), fixed.marks()))));
  }
}
