import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.cochain.LinearSystem;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;

/**
 * Solves on one mesh, and prints a line for each case: the unknowns, the iterations, the reason for
 * stopping, and the least seconds of set-up and of solve. Arguments: the thread ranks, the repeats,
 * the mesh, its halvings, its generations of grading, and cases of the form "PROBLEM VALUE SPEC".
 * The value is beta, or omega for "eddy".
 */
final class Solve {
  private Solve() {}

  public static void main(String[] arguments) {
    int repeats = Integer.parseInt(arguments[1]);
    List<String> cases = Arrays.asList(arguments).subList(5, arguments.length);
    Ranks.onThreads(
        Integer.parseInt(arguments[0]),
        ranks -> {
          Mesh mesh = mesh(ranks, arguments[2]).refine(Integer.parseInt(arguments[3]));
          mesh = graded(mesh, Integer.parseInt(arguments[4]));
          for (String text : cases) {
            String[] words = text.split(" ", -1);
            LinearSystem system = problem(mesh, words[0], Double.parseDouble(words[1])).assemble();
            String line = measure(system, words[2], repeats);
            if (ranks.rank() == 0) {
              System.out.println(line);
            }
          }
        });
  }

  private static Mesh mesh(Ranks ranks, String name) {
    return name.contains(":") ? Mesh.builtIn(ranks, name) : Mesh.read(ranks, Path.of(name));
  }

  /** The ball around the origin shrinks with the cells, so all generations add equally many. */
  private static Mesh graded(Mesh start, int generations) {
    Mesh mesh = start;
    for (int generation = 0; generation < generations; generation++) {
      double radius = Math.pow(2, -(double) generation / mesh.dimension());
      mesh = mesh.bisect(x -> Math.sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2]) < radius);
    }
    return mesh;
  }

  private static Problem problem(Mesh mesh, String name, double value) {
    return switch (name) {
      case "grad" -> Problem.grad(mesh).beta("*", value);
      case "curl" -> Problem.curl(mesh).beta("*", value);
      case "div" -> Problem.div(mesh).beta("*", value);
      case "darcy" -> Problem.darcy(mesh);
      case "hodge-1" -> Problem.hodge(mesh, 1);
      case "hodge-2" -> Problem.hodge(mesh, 2);
      case "magnetostatics" -> Problem.magnetostatics(mesh);
      case "eddy" -> Problem.eddyCurrents(mesh, value);
      default -> throw new IllegalArgumentException("no problem " + name);
    };
  }

  private static String measure(LinearSystem system, String spec, int repeats) {
    double setup = Double.POSITIVE_INFINITY;
    double solve = Double.POSITIVE_INFINITY;
    String outcome = "";
    for (int repeat = 0; repeat < repeats; repeat++) {
      long start = System.nanoTime();
      Solver solver = Solver.of(system, spec);
      long built = System.nanoTime();
      Solution solution = solver.solve();
      setup = Math.min(setup, (built - start) / 1e9);
      solve = Math.min(solve, (System.nanoTime() - built) / 1e9);
      outcome = solution.iterations() + " " + solution.reason();
    }
    return system.unknowns() + " " + outcome + " " + setup + " " + solve;
  }
}
