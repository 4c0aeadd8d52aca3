package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.output.ExportedSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Higher orders through the public API. */
class HigherOrderTest {
  @TempDir Path folder;

  private void export(String space) {
    ThreadEngine.run(
        2,
        world ->
            ExportedSystem.of(
                    Fixtures.system(
                        world, "cube:3", WeakForm.of(Space.valueOf(space)).withOrder(2)),
                    ExportedSystem.Order.SOLUTION)
                .write(folder, ExportedSystem.Format.MTX));
  }

  private Path file(String name) {
    return folder.resolve(name + ".mtx");
  }

  private Path[] axes(String name) {
    return Stream.of("x", "y", "z").map(axis -> file(name + axis)).toArray(Path[]::new);
  }

  private Matrix matrix(Ranks ranks, Path file) {
    MatrixSource source = MatrixSource.open(ranks.communicator, file);
    return new Matrix(source.read(source.rowLayout(), source.columnLayout()));
  }

  private static void assertSolves(LinearSystem system) {
    double[] x = new double[system.localUnknowns()];
    Arrays.setAll(x, i -> Math.sin((double) system.firstIndex() + i));
    Solution solution = Solver.of(system).solve(x);
    assertThat(solution.converged()).isTrue();
    assertThat(solution.iterations()).isBetween(3, 30);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aForeignSystemIsGivenByFilesOrByRows(int count) {
    export("DIV");
    Ranks.onThreads(
        count,
        ranks -> {
          assertSolves(
              MatrixFiles.of(file("A"))
                  .gradient(file("G"))
                  .curl(file("C"))
                  .interpolation(axes("Pi"))
                  .edgeInterpolation(axes("edgePi"))
                  .read(ranks));
          assertSolves(
              LinearSystem.ofFaces(
                  matrix(ranks, file("A")),
                  matrix(ranks, file("C")),
                  matrix(ranks, file("G")),
                  Stream.of(axes("Pi")).map(axis -> matrix(ranks, axis)).toList(),
                  Stream.of(axes("edgePi")).map(axis -> matrix(ranks, axis)).toList()));
        });
    export("CURL");
    Ranks.onThreads(
        count,
        ranks ->
            assertSolves(
                LinearSystem.ofEdges(
                    matrix(ranks, file("A")),
                    matrix(ranks, file("G")),
                    Stream.of(axes("Pi")).map(axis -> matrix(ranks, axis)).toList())));
  }

  private static String refusal(MatrixFiles files, String spec) {
    return Fixtures.rejection(
        3, world -> Fixtures.solve((AssembledSystem) files.read(new Ranks(world)).equations, spec));
  }

  @Test
  void whatDoesNotFitIsNamed() throws IOException {
    export("DIV");
    MatrixFiles faces =
        MatrixFiles.of(file("A")).gradient(file("G")).curl(file("C")).interpolation(axes("Pi"));
    assertThat(refusal(faces, "auto")).contains("edgeInterpolation of MatrixFiles");
    assertThat(refusal(faces.edgeInterpolation(axes("Pi")), "auto"))
        .contains("Pix.mtx is", "but an interpolation needs the", "G.mtx");
    Files.writeString(file("wrong"), Files.readString(file("G")).replace(" -", " "));
    assertThat(refusal(faces.edgeInterpolation(axes("edgePi")).gradient(file("wrong")), "auto"))
        .contains("C.mtx, row", "C G is not zero");
    export("CURL");
    MatrixFiles edges = MatrixFiles.of(file("A")).gradient(file("G"));
    assertThat(refusal(edges, "auto")).contains("a higher order needs its nodal interpolation");
    assertThat(refusal(edges.interpolation(file("Pix")), "auto"))
        .contains("for each of 2 or 3 axes");
    assertThat(refusal(edges.interpolation(axes("Pi")), "edge-amg"))
        .contains("with a given interpolation use hx");
    assertThat(refusal(edges.interpolation(axes("Pi")).coordinates(file("b")), "auto"))
        .contains("not both");
    assertThat(refusal(MatrixFiles.of(file("A")).interpolation(axes("Pi")), "auto"))
        .contains("only with the discrete gradient");
  }

  @Test
  void aProblemTakesItsOrderAndFamily() {
    Ranks.onThreads(
        2,
        ranks -> {
          Mesh mesh = Mesh.builtIn(ranks, "square:4");
          // 25 vertices, 56 edges and 32 triangles.
          assertThat(Problem.div(mesh).family("BDM").order(2).assemble().unknowns())
              .isEqualTo(3 * 56 + 3 * 32);
          LinearSystem shear = Problem.micromorphic(mesh, Map.of("Lc", 0.1)).order(2).assemble();
          assertThat(shear.unknowns()).isEqualTo(25 + 56 + 2 * 56 + 2 * 32);
          assertThat(Solver.of(shear).solve().converged()).isTrue();
        });
  }

  @Test
  void aUsersMethodMayStillBeCalledPmg() {
    Ranks.onThreads(
        1,
        ranks ->
            assertThat(
                    Solver.of(
                            Problem.grad(Mesh.builtIn(ranks, "square:4")).assemble(),
                            Preconditioner.of("pmg", Map.of("pmg", Preconditioner.of("jacobi"))))
                        .toString())
                .contains("Jacobi"));
  }
}
