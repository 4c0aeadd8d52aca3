package org.cochain.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.EssentialConditions;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.Term;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * The relaxed micromorphic model (Sky and Muench, section 5): each component of the displacement u
 * is in H1, and each row of the microdistortion P in H(curl). In the plane it is antiplane shear,
 * with one of each. The gradient maps the first space into the second, so all blocks are made of G
 * and mass matrices.
 *
 * <p>The data give P's elements, alpha as a factor on the energy, and the source and boundary
 * values of u. Where u is prescribed, the tangential part of P is that of Du.
 *
 * @param moments the load on each row of P, or none
 */
public record Micromorphic(Moduli moduli, List<Field> moments) implements Equation {
  @Override
  public String name() {
    return "micromorphic";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.CURL);
  }

  @Override
  public int rows(int dimension) {
    return dimension == 2 ? 1 : 3;
  }

  /** The energy is equivalent to the norms of H1 and H(curl), which precondition it. */
  @Override
  public BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
    int rows = rows(mesh.dimension());
    Coefficient alpha = data.positiveAlpha(mesh);
    Moduli.Law elastic = moduli.elastic(mesh.dimension());
    Moduli.Law total = elastic.plus(moduli.micro(mesh.dimension()));
    FiniteElementSpace edges = data.elements(mesh);
    FiniteElementSpace nodal =
        FiniteElementSpace.of(
            mesh, Space.GRAD, data.polynomials().firstKind(data.polynomials().order()));
    Assembly ofEdges = new Assembly(edges);
    Assembly ofNodes = new Assembly(nodal);
    SparseMatrix gradient = SpaceMaps.between(nodal, edges);
    SparseMatrix divergence = gradient.transpose();

    // The elastic term between row i of P and component j of u, less its sign.
    SparseMatrix[][] strain = new SparseMatrix[rows][rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < rows; j++) {
        strain[i][j] = MatrixProducts.of(ofEdges.matrix(alpha, elastic.between(i, j)), gradient);
      }
    }
    // A block on or below the diagonal, without the curls. The components of u come first.
    BiFunction<Integer, Integer, SparseMatrix> block =
        (i, j) ->
            j >= rows
                ? ofEdges.matrix(alpha, total.between(i - rows, j - rows))
                : i < rows
                    ? MatrixProducts.of(divergence, strain[i][j])
                    : strain[i - rows][j].scaled(-1);

    SparseMatrix nodalNorm = normOfH1(ofNodes, alpha.times(elastic.mean()), mesh);
    WeakForm loaded = data.withSomeSource(mesh);
    List<BlockEquations.Row> fields = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      WeakForm ofRow = loaded.row(i, rows);
      EssentialConditions u = ofRow.conditions(nodal);
      Vector load = ofRow.load(ofNodes, mesh);
      fields.add(
          new BlockEquations.Row(field("u", i, rows), u, block.apply(i, i), nodalNorm, 1, load));
    }
    Term curvature = Term.stiffness(alpha.times(moduli.curvature()));
    SparseMatrix edgeNorm = ofEdges.matrix(curvature, Term.mass(alpha.times(total.mean())));
    SparseMatrix curls = ofEdges.matrix(curvature);
    for (int i = 0; i < rows; i++) {
      Vector du = gradient.times(fields.get(i).conditions().values());
      fields.add(
          new BlockEquations.Row(
              field("p", i, rows),
              EssentialConditions.of(edges, data.essential(), du),
              Matrices.sum(List.of(block.apply(rows + i, rows + i), curls)),
              edgeNorm,
              1,
              moments.isEmpty()
                  ? Vector.zeros(curls.range())
                  : ofEdges.load(ByTag.everywhere(moments.get(i)))));
    }
    return BlockEquations.of(fields, block, rows);
  }

  /** Its mass term is in the units of the domain's size. */
  private static SparseMatrix normOfH1(Assembly nodes, Coefficient c, DistributedMesh mesh) {
    double length = mesh.piece().boundingBox().longestSide();
    return nodes.matrix(Term.stiffness(c), Term.mass(c.times(1 / (length * length))));
  }

  private static String field(String name, int row, int rows) {
    return rows == 1 ? name : name + "_" + "xyz".charAt(row);
  }
}
