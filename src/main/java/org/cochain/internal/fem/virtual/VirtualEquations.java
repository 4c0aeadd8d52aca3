package org.cochain.internal.fem.virtual;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.polytope.PolytopeMesh;

/**
 * The system of a problem on virtual elements, of one field or of Darcy's two. All is collective.
 */
public record VirtualEquations(
    SparseMatrix matrix, Vector load, Blocks blocks, List<Unknown> fields) {
  /**
   * One field.
   *
   * @param form that of the norm in which it is preconditioned, with {@code norm} as its matrix
   * @param before its couplings to the fields before it
   * @param scale the field is this multiple of its stored unknowns
   */
  public record Unknown(
      String name, VirtualForm form, SparseMatrix norm, List<SparseMatrix> before, double scale) {}

  /** The problem alpha (du, dv) + beta (u, v) = (f, v). */
  public static VirtualEquations of(PolytopeMesh mesh, WeakForm data) {
    Tags regions = mesh.info().regions();
    List<Double> alpha = data.alpha().byGroup(regions);
    List<Double> beta = data.beta().byGroup(regions);
    IntStream groups = IntStream.range(0, alpha.size());
    Coefficient.requirePositive(
        regions, groups, "alpha and beta are both zero", data.alpha(), data.beta());
    VirtualSpace space = VirtualSpace.of(mesh, data.space());
    Walls essential = Walls.tagged(mesh, data.essential());
    Vector fixed = essential.interpolate(space, data.boundaryValue());
    Vector load =
        data.source() == null
            ? space.derivativeLoad(WeakForm.smoothPotential(mesh.boundingBox()))
            : space.load(data.source().byGroup(regions));
    SparseMatrix whole = space.matrix(alpha, beta);
    load.add(-1, whole.times(fixed));
    double[] marks = essential.marks(space).values();
    Arrays.setAll(
        load.values(),
        i -> marks[i] > 0 ? whole.diagonal()[i] * fixed.values()[i] : load.values()[i]);
    VirtualForm form = new VirtualForm(space, alpha, beta, essential);
    SparseMatrix matrix = VirtualForm.decoupled(whole, marks);
    return new VirtualEquations(
        matrix,
        load,
        new Blocks(List.of(space.layout())),
        List.of(new Unknown("u", form, matrix, List.of(), 1)));
  }

  /** The functions in a stored solution, by name. */
  public Map<String, VirtualField> functions(Vector solution) {
    Map<String, VirtualField> functions = new LinkedHashMap<>();
    for (Vector part : split(solution)) {
      Unknown field = fields.get(functions.size());
      functions.put(field.name, new VirtualField(field.form.space(), part));
    }
    return functions;
  }

  /** Not collective. Each field's unknowns in a stored solution. */
  public List<Vector> split(Vector solution) {
    List<Vector> parts = new ArrayList<>();
    for (Unknown field : fields) {
      Vector part = blocks.read(parts.size(), solution);
      part.scale(field.scale);
      parts.add(part);
    }
    return parts;
  }

  /** For each of this rank's unknowns, its place in an order that no partition changes. */
  public IndexScatter sourcePlaces() {
    LongArrayList places = new LongArrayList();
    long offset = 0;
    for (Unknown field : fields) {
      for (long place : field.form.space().entities().sourcePlaces().indices()) {
        places.add(offset + place);
      }
      offset += field.form.space().layout().globalSize();
    }
    return new IndexScatter(blocks.whole(), places.toLongArray());
  }
}
