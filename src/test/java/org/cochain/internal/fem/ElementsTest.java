package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.studies.support.ComplexIdentities;
import org.cochain.internal.studies.support.KnownFields;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The identities of the complex on every solid shape, with warped sides. */
class ElementsTest {
  private static DistributedMesh warped(Communicator world) {
    MeshPiece piece = Fixtures.piece(world, Fixtures.MIXED);
    return Partitioner.GEOMETRIC.distribute(
        piece.withNodes(
            node -> {
              double[] x = piece.nodes().position(node);
              Arrays.setAll(
                  x, axis -> x[axis] + 0.02 * IndexHash.uniform(axis, piece.nodes().label(node)));
              return piece.nodes().get(node).movedTo(x);
            }));
  }

  @ParameterizedTest
  @CsvSource({"0,1", "1,3", "2,2"})
  void spacesConformAndInterpolantsCommute(int degree, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          ComplexIdentities identities = new ComplexIdentities(warped(world));
          assertThat(identities.duality(degree)).isLessThan(1e-12);
          assertThat(identities.jump(degree)).isLessThan(1e-12);
          assertThat(identities.commutator(degree, KnownFields.POLYNOMIALS)).isLessThan(1e-12);
        });
  }

  /** A mirror turns every cell inside out, and must change no energy. */
  @ParameterizedTest
  @ValueSource(strings = {Fixtures.MIXED, Fixtures.PLATE, "quadsquare:3"})
  void invertedCellsServeAsWell(String name) {
    ThreadEngine.run(
        2,
        world -> {
          MeshPiece piece = Fixtures.piece(world, name);
          MeshPiece mirrored =
              piece.withNodes(
                  node -> {
                    double[] x = piece.nodes().position(node);
                    return piece.nodes().get(node).movedTo(x[1], x[0], x[2]);
                  });
          for (Space space : Space.values()) {
            double[] ones = new double[space == Space.GRAD ? 1 : piece.info().dimension()];
            Arrays.fill(ones, 1);
            WeakForm form = WeakForm.of(space).withSource("*", Field.constant(ones));
            assertThat(energy(mirrored, form))
                .isPositive()
                .isCloseTo(energy(piece, form), withinPercentage(1e-8));
          }
        });
  }

  private static double energy(MeshPiece piece, WeakForm form) {
    return Fixtures.energy(DeRhamSystem.assemble(Partitioner.GEOMETRIC.distribute(piece), form));
  }

  /**
   * The textbook matrices of bilinear and trilinear elements on a unit box, by their first rows.
   */
  @ParameterizedTest
  @CsvSource({"quadsquare:1,6,4 -1 -1 -2", "hexcube:1,12,4 0 0 -1 0 -1 -1 -1"})
  void stiffnessOnABoxIsTheKnownOne(String name, double denominator, String numerators) {
    DeRhamSystem system =
        Fixtures.system(
            ThreadEngine.single(),
            name,
            WeakForm.of(Space.GRAD).withBeta("*", 0).withEssential(List.of()));
    Vector atOrigin =
        system
            .elements()
            .interpolate(Field.of(x -> new double[] {Vectors.norm(x) == 0 ? denominator : 0}));
    assertThat(SourceNumbering.reorder(system.elements(), system.matrix().times(atOrigin)).values())
        .containsExactly(
            Stream.of(numerators.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-13));
  }
}
