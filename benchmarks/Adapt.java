import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cochain.Adaptation;
import org.cochain.AdaptiveStep;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solver;

/**
 * Times an adaptive loop, and then the assembly and the solve on its last mesh from scratch. Takes
 * a mesh, a problem, the number of unknowns and that of the ranks, and prints one line of JSON.
 */
final class Adapt {
  private Adapt() {}

  public static void main(String[] arguments) {
    long unknowns = Long.parseLong(arguments[2]);
    Ranks.onThreads(
        Integer.parseInt(arguments[3]),
        ranks -> {
          Mesh mesh = Mesh.builtIn(ranks, arguments[0]);
          // Both sides are timed in a warm JVM.
          measure(mesh, arguments[1], unknowns / 8);
          String figures = measure(mesh, arguments[1], unknowns);
          if (ranks.rank() == 0) {
            System.out.println(figures);
          }
        });
  }

  private static String measure(Mesh first, String name, long unknowns) {
    List<Integer> counts = new ArrayList<>();
    long start = System.nanoTime();
    AdaptiveStep last =
        Adaptation.of(problem(name, first))
            .unknowns(unknowns)
            .run(step -> counts.add(step.solution().iterations()));
    long middle = System.nanoTime();
    int cold = Solver.of(problem(name, last.mesh()).assemble()).solve().iterations();
    return String.format(
        Locale.ROOT,
        "{\"unknowns\": %d, \"iterations\": %s, \"loop\": %.2f, \"scratch\": %.2f, \"cold\": %d}",
        last.unknowns(),
        counts,
        (middle - start) / 1e9,
        (System.nanoTime() - middle) / 1e9,
        cold);
  }

  private static Problem problem(String name, Mesh mesh) {
    double[] vector = mesh.dimension() == 2 ? new double[] {1, 2} : new double[] {1, 2, 3};
    return switch (name) {
      case "grad" -> Problem.grad(mesh).source("*", 1);
      case "curl" -> Problem.curl(mesh).source("*", vector);
      case "div" -> Problem.div(mesh).source("*", vector);
      case "darcy" -> Problem.darcy(mesh).source("*", 1);
      case "hodge" -> Problem.hodge(mesh, 1).source("*", vector);
      default -> Problem.stokes(mesh);
    };
  }
}
