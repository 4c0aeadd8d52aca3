package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.krylov.Krylov;

/** Meshes, systems and layouts that several tests use. All are collective. */
public final class Fixtures {
  public static final String COIL = "partitions/coil.msh";
  public static final String BRACKET = "partitions/bracket.msh";
  public static final String PLATE = "partitions/plate.msh";
  public static final String MIXED = "partitions/mixed.msh";

  private Fixtures() {}

  public static MeshSource source(Communicator world, String name) {
    return BoxMesh.isName(name)
        ? BoxMesh.generate(world, name)
        : MeshFile.read(world, Path.of(name));
  }

  public static MeshPiece piece(Communicator world, String name) {
    return source(world, name).piece();
  }

  /** Partitioned as the command line does it. */
  public static DistributedMesh mesh(Communicator world, String name) {
    return (BoxMesh.isName(name) ? Partitioner.GEOMETRIC : Partitioner.GRAPH)
        .distribute(piece(world, name));
  }

  /** A built-in mesh with its inner vertices moved at random and all vertices relabelled. */
  public static DistributedMesh shaken(Communicator world, String shape, int n) {
    return StudyMeshes.shaken(world, shape, n);
  }

  /** The solution on all ranks, in the order of the vertices' labels. */
  public static double[] solutionByLabels(DeRhamSystem system) {
    return Dense.gather(
        SourceNumbering.reorder(system.elements(), solve(system, "auto").solution()));
  }

  public static DeRhamSystem system(Communicator world, String mesh, WeakForm form) {
    return DeRhamSystem.assemble(mesh(world, mesh), form);
  }

  public static PreparedSolver.Outcome solve(AssembledSystem system, String spec) {
    return new PreparedSolver(system, Methods.parse(spec))
        .solve(StoppingRule.DEFAULT, (iteration, residual) -> {});
  }

  /** A solution whose error is far below that of a high order. */
  public static Vector solveClosely(AssembledSystem system) {
    return new PreparedSolver(system, Methods.parse("auto"))
        .solve(new StoppingRule(1e-12, 200), (iteration, residual) -> {})
        .solution();
  }

  /** The solution's energy, which is accurate to the square of the tolerance. */
  public static double energy(DeRhamSystem system) {
    return system.rhs().dot(solve(system, "auto").solution());
  }

  public static int iterations(AssembledSystem system, String spec) {
    return solveAndCheck(system, spec).result().iterations();
  }

  /** Solves, and checks the residual apart from the solver. */
  public static PreparedSolver.Outcome solveAndCheck(AssembledSystem system, String spec) {
    PreparedSolver.Outcome outcome = solve(system, spec);
    Vector residual = system.matrix().times(outcome.solution());
    residual.add(-1, system.rhs());
    assertThat(outcome.result().converged()).isTrue();
    assertThat(residual.norm() / system.rhs().norm()).isLessThanOrEqualTo(1e-8);
    return outcome;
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

  public static Path writeGzipped(Path folder, String name, String text) {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
      return folder.resolve(name);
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

  public static Preconditioner preconditioner(AssembledSystem system, String spec) {
    return new PreparedSolver(system, Methods.parse(spec), Krylov.GMRES).preconditioner();
  }
}
