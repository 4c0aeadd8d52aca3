package org.cochain.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.ExportedSystem;

/**
 * Runs small solves of the common kinds, so that the launcher can archive the classes and lambdas
 * that they load. Its argument is an empty folder to work in.
 */
public final class Rehearsal {
  private static final String MESH = "cube:6";

  private Rehearsal() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    for (Space space : Space.values()) {
      solve(folder, List.of("--mesh", MESH, "--space", space.name().toLowerCase(Locale.ROOT)));
      solve(folder, export(space, folder));
    }
  }

  /** Returns the options that read the system back. */
  private static List<String> export(Space space, Path folder) {
    WeakForm form = WeakForm.of(space).withEssential(List.of());
    return ThreadEngine.call(
            2,
            world -> {
              DistributedMesh mesh =
                  Partitioner.GEOMETRIC.distribute(BoxMesh.generate(world, MESH).piece());
              return ExportedSystem.of(
                      DeRhamSystem.assemble(mesh, form), ExportedSystem.Order.RANKS)
                  .write(folder, ExportedSystem.Format.MTX);
            })
        .get(0)
        .entrySet()
        .stream()
        .map(option -> option.getKey() + "=" + option.getValue())
        .toList();
  }

  private static void solve(Path folder, List<String> system) {
    List<String> words = new ArrayList<>(List.of("--ranks=2", "solve"));
    words.addAll(system);
    words.add("--json=" + folder.resolve("report.json"));
    words.add("--solution=" + folder.resolve("x.mtx"));
    if (Main.run(words.toArray(String[]::new), new Console(System.out, System.err, false), Map.of())
        != Main.DONE) {
      throw new IllegalStateException("the rehearsal failed at " + words);
    }
  }
}
