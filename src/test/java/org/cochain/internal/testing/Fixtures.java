package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.GmshFile;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.IndexHash;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.ElementList;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.NodeTable;
import org.cochain.internal.mesh.partition.CoordinateBisection;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.PreconditionerChoice;
import org.cochain.internal.solver.PreparedSolver;

/** Meshes, systems and layouts that several tests use. All are collective. */
public final class Fixtures {
  public static final String COIL = "partitions/coil.msh";

  private Fixtures() {}

  public static MeshPiece piece(Communicator world, String name) {
    return BoxMesh.isName(name)
        ? BoxMesh.generate(world, name)
        : GmshFile.read(world, Path.of(name)).piece();
  }

  public static DistributedMesh mesh(Communicator world, String name) {
    return CoordinateBisection.distribute(world, piece(world, name), 1);
  }

  /** A built-in mesh with its inner vertices moved at random and all vertices relabelled. */
  public static DistributedMesh shaken(Communicator world, String shape, int n) {
    MeshPiece grid = piece(world, shape + ":" + n);
    NodeTable nodes = new NodeTable();
    for (int node = 0; node < grid.nodes().size(); node++) {
      long label = grid.nodes().label(node);
      double[] x = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        double at = grid.nodes().coordinate(node, axis);
        x[axis] = at + (at == Math.rint(at) ? 0 : 0.3 / n * (IndexHash.uniform(axis, label) - 0.5));
      }
      nodes.add(scramble(label), x[0], x[1], x[2]);
    }
    return CoordinateBisection.distribute(
        world,
        new MeshPiece(
            shape,
            nodes,
            relabelled(grid.cells()),
            relabelled(grid.facets()),
            grid.regions(),
            grid.boundaries()),
        1);
  }

  private static ElementList relabelled(ElementList elements) {
    ElementList result = new ElementList(elements.corners() - 1);
    for (int e = 0; e < elements.size(); e++) {
      result.add(
          elements.id(e),
          elements.group(e),
          Arrays.stream(elements.labels(e)).map(Fixtures::scramble).toArray());
    }
    return result;
  }

  private static long scramble(long label) {
    return label * 7_654_321L % 1_000_000_007L;
  }

  public static DeRhamSystem system(Communicator world, String mesh, WeakForm form) {
    return DeRhamSystem.assemble(mesh(world, mesh), form);
  }

  public static PreparedSolver.Outcome solve(DeRhamSystem system, String spec) {
    return new PreparedSolver(system, PreconditionerChoice.parse(spec))
        .solve(StoppingRule.DEFAULT, (iteration, residual) -> {});
  }

  /** Solves, checks the residual apart from the solver, and returns the iteration count. */
  public static int iterations(DeRhamSystem system, String spec) {
    PreparedSolver.Outcome outcome = solve(system, spec);
    Vector residual = system.matrix().times(outcome.solution());
    residual.add(-1, system.rhs());
    assertThat(outcome.result().converged()).isTrue();
    assertThat(residual.norm() / system.rhs().norm()).isLessThanOrEqualTo(1e-8);
    return outcome.result().iterations();
  }

  /** Ranges cut at random, so that some ranks are empty. Pass equally seeded generators. */
  public static Layout unevenLayout(Communicator world, int size, Random random) {
    int[] cuts =
        IntStream.concat(IntStream.of(0, size), random.ints(world.size() - 1, 0, size + 1))
            .sorted()
            .toArray();
    return Layout.ofLocalSize(world, cuts[world.rank() + 1] - cuts[world.rank()]);
  }

  public static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs work that must fail, and returns the one message that every rank gets. */
  public static String rejection(int ranks, Consumer<Communicator> work) {
    List<Throwable> thrown =
        ThreadEngine.call(ranks, world -> catchThrowable(() -> work.accept(world)));
    assertThat(thrown)
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(BadInputException.class)
                    .hasMessage(thrown.get(0).getMessage()));
    assertThat(thrown.get(0).getMessage()).doesNotContain("\n");
    return thrown.get(0).getMessage();
  }
}
