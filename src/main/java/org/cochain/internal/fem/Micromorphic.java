package org.cochain.internal.fem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * The relaxed micromorphic model (Sky and Muench, section 5): each component of the displacement u
 * is in H1, and each row of the microdistortion P in H(curl). In the plane it is antiplane shear,
 * with one of each. The gradient maps the first space into the second, so all blocks are made of G
 * and mass matrices.
 *
 * @param data P's elements, alpha as a factor on the energy, and the source and boundary values of
 *     u. Where u is prescribed, the tangential part of P is that of Du
 * @param moments the load on each row of P, or none
 */
public record Micromorphic(WeakForm data, Moduli moduli, List<Field> moments) {

  /** Collective. The energy is equivalent to the norms of H1 and H(curl), which precondition it. */
  public BlockEquations assemble(DistributedMesh mesh) {
    return new Assembler(mesh, this).equations();
  }

  private static final class Assembler {
    private final Micromorphic problem;
    private final WeakForm data;
    private final DistributedMesh mesh;
    private final int rows;
    private final List<Double> alpha;
    private final Moduli.Law elastic;
    private final Moduli.Law total;
    private final FiniteElementSpace nodal;
    private final FiniteElementSpace edges;
    private final Assembly ofEdges;
    private final SparseMatrix gradient;
    private final SparseMatrix divergence;

    /** The blocks of the elastic term between P and u, less their sign. */
    private final Map<Integer, SparseMatrix> strains = new HashMap<>();

    Assembler(DistributedMesh mesh, Micromorphic problem) {
      this.problem = problem;
      this.mesh = mesh;
      data = problem.data;
      rows = mesh.dimension() == 2 ? 1 : 3;
      alpha = data.positiveAlphas(mesh);
      elastic = problem.moduli.elastic(mesh.dimension());
      total = elastic.plus(problem.moduli.micro(mesh.dimension()));
      edges = data.elements(mesh);
      nodal =
          FiniteElementSpace.of(
              mesh, Space.GRAD, data.polynomials().firstKind(data.polynomials().order()));
      ofEdges = new Assembly(edges);
      gradient = SpaceMaps.between(nodal, edges);
      divergence = gradient.transpose();
    }

    BlockEquations equations() {
      Assembly ofNodes = new Assembly(nodal);
      double diameter = mesh.piece().boundingBox().longestSide();
      SparseMatrix nodalNorm =
          ofNodes.matrix(alpha(elastic.mean()), alpha(elastic.mean() / (diameter * diameter)));
      SparseMatrix edgeNorm =
          ofEdges.matrix(alpha(problem.moduli.curvature()), alpha(total.mean()));
      SparseMatrix curls = ofEdges.matrix(alpha(problem.moduli.curvature()), alpha(0));
      ByTag<Field> source =
          Objects.requireNonNullElse(
              data.source(),
              ByTag.everywhere(WeakForm.smoothPotential(mesh.piece().boundingBox())));
      List<BlockEquations.Row> fields = new ArrayList<>();
      for (int i = 0; i < rows; i++) {
        fields.add(
            new BlockEquations.Row(
                name("u", i),
                new EssentialConditions(
                    nodal, data.essential(), component(data.boundaryValue(), i)),
                block(i, i),
                nodalNorm,
                1,
                ofNodes.load(component(source, i).byGroup(mesh.piece().info().regions()))));
      }
      for (int i = 0; i < rows; i++) {
        fields.add(
            new BlockEquations.Row(
                name("p", i),
                EssentialConditions.of(
                    edges, data.essential(), gradient.times(fields.get(i).conditions().values())),
                Matrices.sum(List.of(block(rows + i, rows + i), curls)),
                edgeNorm,
                1,
                problem.moments.isEmpty()
                    ? Vector.zeros(curls.range())
                    : ofEdges.load(Collections.nCopies(alpha.size(), problem.moments.get(i)))));
      }
      return BlockEquations.of(fields, this::block, rows);
    }

    /** A block on or below the diagonal, without the curls. */
    private SparseMatrix block(int i, int j) {
      if (j >= rows) {
        return ofEdges.matrix(alpha, total.between(i - rows, j - rows));
      }
      return i < rows
          ? MatrixProducts.of(divergence, strain(i, j))
          : strain(i - rows, j).scaled(-1);
    }

    private SparseMatrix strain(int i, int j) {
      return strains.computeIfAbsent(
          rows * i + j,
          key -> MatrixProducts.of(ofEdges.matrix(alpha, elastic.between(i, j)), gradient));
    }

    private List<Double> alpha(double factor) {
      return alpha.stream().map(value -> factor * value).toList();
    }

    private String name(String field, int row) {
      return rows == 1 ? field : field + "_" + "xyz".charAt(row);
    }

    private ByTag<Field> component(ByTag<Field> fields, int row) {
      return fields.map(field -> field.component(row, rows));
    }
  }
}
