package org.cochain.internal.fem.virtual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Blocks;
import org.cochain.internal.linalg.Selection;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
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
    requirePositive(
        regions, group -> alpha.get(group) + beta.get(group), "alpha and beta are both zero");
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

  static void requirePositive(Tags regions, IntToDoubleFunction coefficient, String fault) {
    for (int group = 0; group < regions.groups().length; group++) {
      if (coefficient.applyAsDouble(group) == 0) {
        throw new BadInputException(
            "%s in region %s", fault, regions.label(regions.firstTag(group)));
      }
    }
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
  public Selection sourcePlaces() {
    LongStream places = LongStream.empty();
    long before = 0;
    for (Unknown field : fields) {
      long offset = before;
      places =
          LongStream.concat(
              places,
              LongStream.of(field.form.space().entities().sourcePlaces().indices())
                  .map(place -> offset + place));
      before += field.form.space().layout().globalSize();
    }
    return new Selection(blocks.whole(), places.toArray());
  }
}
