package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.input.Interpolations;
import org.cochain.internal.system.input.SystemFiles;
import org.jspecify.annotations.Nullable;

/** A system on one rank, to be changed as another program might have it, and saved. */
public record BareSystem(
    SparseMatrix a, Vector b, List<SparseMatrix> derivatives, List<Vector> geometry) {
  /** The load is A times a random vector that is zero on the essential boundary. */
  public static BareSystem of(DistributedMesh mesh, WeakForm form) {
    DeRhamSystem system = DeRhamSystem.assemble(mesh, form);
    boolean[] isEssential = system.matrix().uncoupledRows();
    Vector x =
        Vector.of(
            system.matrix().range(), i -> isEssential[(int) i] ? 0 : IndexHash.uniform(1, i) - 0.5);
    return new BareSystem(
        system.matrix(), system.matrix().times(x), system.derivatives(), system.geometry());
  }

  public static BareSystem of(String mesh, WeakForm form) {
    return of(Fixtures.mesh(ThreadEngine.single(), mesh), form);
  }

  public BareSystem withMatrix(SparseMatrix other) {
    return new BareSystem(other, b, derivatives, geometry);
  }

  public BareSystem withLoad(Vector other) {
    return new BareSystem(a, other, derivatives, geometry);
  }

  public BareSystem withGeometry(List<Vector> other) {
    return new BareSystem(a, b, derivatives, other);
  }

  /** The derivative that leads into the unknowns. */
  public SparseMatrix last() {
    return derivatives.get(derivatives.size() - 1);
  }

  public BareSystem withLast(SparseMatrix other) {
    return new BareSystem(
        a,
        b,
        Stream.concat(derivatives.stream().limit(derivatives.size() - 1L), Stream.of(other))
            .toList(),
        geometry);
  }

  /** The system in the unknowns Q x. */
  public BareSystem mapped(SparseMatrix q) {
    BareSystem mapped =
        new BareSystem(
            MatrixProducts.of(MatrixProducts.of(q, a), q.transpose()),
            q.times(b),
            derivatives,
            geometry);
    return derivatives.isEmpty() ? mapped : mapped.withLast(MatrixProducts.of(q, last()));
  }

  /** The matrix that picks some entries, in the order given. */
  public static SparseMatrix picking(Layout from, int[] entries) {
    MatrixBuilder q =
        new MatrixBuilder(Layout.even(from.communicator(), entries.length), from, entries.length);
    IntStream.range(0, entries.length).forEach(i -> q.add(i, entries[i], 1));
    return q.build();
  }

  public SystemFiles save(Path folder) {
    MatrixMarketWriter.write(folder.resolve("A.mtx"), a);
    MatrixMarketWriter.write(folder.resolve("b.mtx"), List.of(b));
    List<Path> maps =
        Stream.of("G.mtx", "C.mtx").limit(derivatives.size()).map(folder::resolve).toList();
    IntStream.range(0, maps.size())
        .forEach(k -> MatrixMarketWriter.write(maps.get(k), derivatives.get(k)));
    boolean hasGeometry = !maps.isEmpty() && !geometry.isEmpty();
    if (hasGeometry) {
      MatrixMarketWriter.write(folder.resolve("X.mtx"), geometry);
    }
    return files(
        folder.resolve("A.mtx"),
        folder.resolve("b.mtx"),
        maps.isEmpty() ? null : maps.get(0),
        maps.size() < 2 ? null : maps.get(1),
        hasGeometry ? List.of(folder.resolve("X.mtx")) : List.of());
  }

  /** Files without prolongations, a mass matrix or interpolations. */
  public static SystemFiles files(
      Path matrix,
      @Nullable Path rhs,
      @Nullable Path gradient,
      @Nullable Path curl,
      List<Path> coordinates) {
    return new SystemFiles(
        matrix,
        rhs,
        gradient,
        curl,
        coordinates,
        List.of(),
        null,
        new Interpolations<>(List.of(), List.of()));
  }

  public SystemFiles save(Path folder, SparseMatrix mass) {
    SystemFiles files = save(folder);
    MatrixMarketWriter.write(folder.resolve("M.mtx"), mass);
    return new SystemFiles(
        files.matrix(),
        files.rhs(),
        files.gradient(),
        files.curl(),
        files.coordinates(),
        List.of(),
        folder.resolve("M.mtx"),
        files.interpolations());
  }

  /** The larger of the counts on 1 and on 3 ranks. */
  public int iterations(Path folder) {
    SystemFiles files = save(folder);
    return IntStream.of(1, 3)
        .map(
            ranks ->
                ThreadEngine.call(ranks, world -> Fixtures.iterations(files.read(world), "auto"))
                    .get(0))
        .max()
        .orElseThrow();
  }

  /** The one message that 1 and 3 ranks give. */
  public String rejection(Path folder) {
    SystemFiles files = save(folder);
    Consumer<Communicator> solve = world -> Fixtures.solve(files.read(world), "auto");
    String serial = Fixtures.rejection(1, solve);
    assertThat(Fixtures.rejection(3, solve).replaceAll("\\d", ""))
        .isEqualTo(serial.replaceAll("\\d", ""));
    return serial.replace(folder + File.separator, "");
  }
}
