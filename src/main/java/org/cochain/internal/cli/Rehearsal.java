package org.cochain.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.internal.cli.option.MatrixOptions;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.report.ExitStatus;

/**
 * Runs small solves of the common kinds, so that the launcher can archive the classes and lambdas
 * that they load. Its argument is an empty folder to work in.
 */
public final class Rehearsal {
  private static final String MESH = "cube:6";

  private static final List<String> SPACES = List.of("grad", "curl", "div");

  private Rehearsal() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    for (int degree = 0; degree < SPACES.size(); degree++) {
      solve(folder, List.of("--mesh", MESH, "--space", SPACES.get(degree)));
      solve(folder, export(degree, folder));
    }
  }

  /** Returns the options that read the system back. */
  private static List<String> export(int degree, Path folder) {
    Problem problem = Problem.curl(Mesh.builtIn(Ranks.single(), MESH)).formDegree(degree);
    return MatrixOptions.naming(problem.essential().assemble().write(folder));
  }

  private static void solve(Path folder, List<String> system) {
    List<String> words = new ArrayList<>(List.of("--ranks=2", "solve"));
    words.addAll(system);
    words.add("--json=" + folder.resolve("report.json"));
    words.add("--solution=" + folder.resolve("x.mtx"));
    if (Main.run(words.toArray(String[]::new), new Console(System.out, System.err, false), Map.of())
        != ExitStatus.DONE) {
      throw new IllegalStateException("the rehearsal failed at " + words);
    }
  }
}
