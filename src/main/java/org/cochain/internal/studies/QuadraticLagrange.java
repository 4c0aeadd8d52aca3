package org.cochain.internal.studies;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.Blocks;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixBuilder;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.solver.space.MeshSpace;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.internal.solver.spec.Target;

/**
 * (grad u, grad v) + (u, v) in quadratic Lagrange elements on tetrahedra, with values at the
 * vertices and then at the edges' midpoints. All is collective.
 */
final class QuadraticLagrange {
  private static final int CORNERS = 4;
  private static final int SIZE = 10;

  /**
   * The cells are summed in so many portions, since a hundred terms for each would not fit at once.
   */
  private static final int PORTIONS = 8;

  private final Hierarchy meshes;
  private final DistributedMesh mesh;
  private final Blocks blocks;
  private final long[][] indexOfEntity = new long[2][];
  private final Element linear;
  private final double[] values = new double[SIZE];
  private final double[][] gradients = new double[SIZE][3];

  QuadraticLagrange(Hierarchy meshes) {
    this.meshes = meshes;
    mesh = meshes.finest();
    blocks = new Blocks(List.of(mesh.entities(0).layout(), mesh.entities(1).layout()));
    Arrays.setAll(indexOfEntity, degree -> blocks.indicesOf(degree, mesh.entities(degree).halo()));
    linear = new FiniteElementSpace(mesh, 0, false).element();
  }

  /**
   * Only the finest level is quadratic: its smoother stands around the V-cycle for linear elements.
   */
  Trial underVCycle() {
    SystemMatrix a = SystemMatrix.assembled(matrix());
    SparseMatrix p = fromLinear();
    Preconditioner cycle =
        PreconditionerChoice.parse("vcycle")
            .build(
                new Target(
                    a.galerkin(p), MeshSpace.of(meshes, List.of()), null, Target.Setup.once()));
    return new Trial(
        a.sparse(),
        Preconditioners.smoothed(
            SmootherRecipe.gaussSeidel(2).build(a), Preconditioners.inSubspace(p, cycle)));
  }

  SparseMatrix matrix() {
    SparseMatrix sum = Matrices.zero(blocks.whole(), blocks.whole());
    int cells = mesh.cells().size();
    for (int portion = 0; portion < PORTIONS; portion++) {
      MatrixBuilder terms =
          new MatrixBuilder(
              blocks.whole(), blocks.whole(), (long) SIZE * SIZE * (cells / PORTIONS + 1));
      LongStream.range(
              Layout.shareStart(cells, portion, PORTIONS),
              Layout.shareStart(cells, portion + 1, PORTIONS))
          .forEach(cell -> addCell((int) cell, terms));
      sum = Matrices.sum(List.of(sum, terms.build()));
    }
    return sum;
  }

  SparseMatrix fromLinear() {
    Entities vertices = mesh.entities(0);
    MatrixBuilder p =
        new MatrixBuilder(blocks.whole(), vertices.layout(), 2L * blocks.whole().localSize());
    vertices.forEachOwned(
        (vertex, cell, corner) ->
            p.add(index(0, cell, corner), vertices.halo().globalOf(vertex), 1));
    mesh.entities(1)
        .forEachOwned(
            (edge, cell, slot) -> {
              for (int corner : Shape.TETRAHEDRON.entities(1)[slot]) {
                p.add(
                    index(1, cell, slot), vertices.halo().globalOf(vertices.of(cell, corner)), 0.5);
              }
            });
    return p.build();
  }

  private void addCell(int cell, MatrixBuilder terms) {
    double[][] local = new double[SIZE][SIZE];
    linear.moveTo(cell);
    for (Sample point : linear.rule(4)) {
      linear.at(point);
      evaluate();
      for (int f = 0; f < SIZE; f++) {
        for (int g = 0; g <= f; g++) {
          local[f][g] +=
              linear.weight() * (Vectors.dot(gradients[f], gradients[g]) + values[f] * values[g]);
        }
      }
    }
    long[] indices = new long[SIZE];
    Arrays.setAll(indices, f -> f < CORNERS ? index(0, cell, f) : index(1, cell, f - CORNERS));
    for (int f = 0; f < SIZE; f++) {
      for (int g = 0; g < SIZE; g++) {
        terms.add(indices[f], indices[g], local[Math.max(f, g)][Math.min(f, g)]);
      }
    }
  }

  /** With the linear functions l, a vertex has l (2 l - 1), and an edge 4 l_a l_b. */
  private void evaluate() {
    for (int corner = 0; corner < CORNERS; corner++) {
      double l = linear.value(corner)[0];
      values[corner] = l * (2 * l - 1);
      Arrays.fill(gradients[corner], 0);
      Vectors.addScaled(4 * l - 1, linear.derivative(corner), gradients[corner]);
    }
    for (int f = CORNERS; f < SIZE; f++) {
      int[] ends = Shape.TETRAHEDRON.entities(1)[f - CORNERS];
      values[f] = 4 * linear.value(ends[0])[0] * linear.value(ends[1])[0];
      Arrays.fill(gradients[f], 0);
      Vectors.addScaled(4 * linear.value(ends[0])[0], linear.derivative(ends[1]), gradients[f]);
      Vectors.addScaled(4 * linear.value(ends[1])[0], linear.derivative(ends[0]), gradients[f]);
    }
  }

  private long index(int degree, int cell, int slot) {
    return indexOfEntity[degree][mesh.entities(degree).of(cell, slot)];
  }
}
