package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.dense.DenseLu;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;

/**
 * The forms of any order on a simplex or a product of simplices, such as a prism.
 *
 * <p>Each basis function belongs to a vertex, an edge, a face or the cell. That entity is itself a
 * product of simplices, and its functions are wedge products of their {@link SimplexForms}. They
 * depend on the order in which the mesh lists the entity's corners, its frame, so the element keeps
 * a set for every frame, and each cell selects one.
 *
 * <p>An entity has one of its {@link Moments} for each function. They vanish on all functions but
 * its own and those of its boundary, so interpolation solves one small system for each entity, from
 * the vertices up.
 */
final class GeneralElement extends ReferenceElement {
  private static final Map<Kind, GeneralElement> KNOWN = new ConcurrentHashMap<>();

  private record Kind(Shape shape, int degree, Polynomials polynomials) {}

  /**
   * An entity that has {@code count} basis functions, which take the slots from {@code firstSlot}.
   * Those of its frame k are the forms from {@code firstForm + k * count}.
   */
  private record Part(int number, LocalDof place, int firstSlot, int firstForm, int count) {}

  private record FormOf(ReferenceElement element, int form) {}

  private final Polynomials polynomials;
  private final List<LocalDof> slots = new ArrayList<>();
  private final List<Form> forms = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final List<Part> partOfSlot = new ArrayList<>();
  private final Map<Part, Moments> moments = new ConcurrentHashMap<>();

  /** For each part, the moments of a form. */
  private final Map<FormOf, double[][]> momentsOfForms = new ConcurrentHashMap<>();

  /**
   * The factorised matrix of a part's moments on its own forms, by the number of a frame's first
   * form.
   */
  private final Map<Integer, DenseLu> duals = new ConcurrentHashMap<>();

  private GeneralElement(Kind kind) {
    super(kind.shape, kind.degree);
    polynomials = kind.polynomials;
    for (int dimension = degree; dimension <= shape.dimension(); dimension++) {
      for (int entity = 0; entity < shape.entities(dimension).length; entity++) {
        add(dimension, entity);
      }
    }
  }

  static GeneralElement known(Shape shape, int degree, Polynomials polynomials) {
    return KNOWN.computeIfAbsent(new Kind(shape, degree, polynomials), GeneralElement::new);
  }

  private void add(int dimension, int entity) {
    int firstForm = forms.size();
    int frames = shape.frames(dimension, entity);
    for (int frame = 0; frame < frames; frame++) {
      forms.addAll(
          SimplexFactor.products(
              SimplexFactor.of(shape, shape.inFrame(dimension, entity, frame)),
              degree,
              (simplex, own) -> new SimplexForms(polynomials, simplex.coordinates()).bubbles(own)));
    }
    int corners = Shape.mask(shape.entities(dimension)[entity]);
    Part part =
        new Part(
            parts.size(),
            new LocalDof(dimension, entity, 0, corners),
            slots.size(),
            firstForm,
            (forms.size() - firstForm) / frames);
    for (int index = 0; index < part.count; index++) {
      slots.add(new LocalDof(dimension, entity, index, corners));
      partOfSlot.add(part);
    }
    if (part.count > 0) {
      parts.add(part);
    }
  }

  @Override
  public List<LocalDof> slots() {
    return slots;
  }

  @Override
  int exactness() {
    return 2 * polynomials.order();
  }

  @Override
  List<Form> forms(double[] point) {
    return forms;
  }

  @Override
  void select(MeshPiece piece, int cell, Basis basis) {
    for (Part part : parts) {
      int first =
          part.firstForm
              + part.count * piece.frame(cell, part.place.dimension(), part.place.entity());
      for (int index = 0; index < part.count; index++) {
        basis.forms()[part.firstSlot + index] = first + index;
        basis.signs()[part.firstSlot + index] = 1;
      }
    }
  }

  @Override
  IntToDoubleFunction interpolant(Basis basis, Function<Sample, double[]> form) {
    return new Interpolant(basis, part -> moments(part).of(form));
  }

  @Override
  double[] unknownsOf(Basis basis, ReferenceElement other, int form) {
    double[][] known = momentsOf(other, form);
    return IntStream.range(0, slots.size())
        .mapToDouble(new Interpolant(basis, part -> known[part.number].clone()))
        .toArray();
  }

  private Moments moments(Part part) {
    return moments.computeIfAbsent(
        part,
        key ->
            new Moments(
                shape,
                shape.entities(key.place.dimension())[key.place.entity()],
                degree,
                polynomials));
  }

  private double[][] momentsOf(ReferenceElement element, int form) {
    return momentsOfForms.computeIfAbsent(
        new FormOf(element, form),
        key ->
            parts.stream()
                .map(part -> moments(part).of(valuesOf(element, form)))
                .toArray(double[][]::new));
  }

  private DenseLu dual(Part part, int firstForm) {
    double[][] matrix = new double[part.count][part.count];
    for (int j = 0; j < part.count; j++) {
      double[] column = momentsOf(this, firstForm + j)[part.number];
      for (int i = 0; i < part.count; i++) {
        matrix[i][j] = column[i];
      }
    }
    return new DenseLu(matrix);
  }

  /**
   * The function with given moments. It looks only at the entities whose unknowns are asked for,
   * and their boundaries.
   */
  private final class Interpolant implements IntToDoubleFunction {
    private final Basis basis;
    private final Function<Part, double[]> given;
    private final double[][] unknowns = new double[parts.size()][];

    Interpolant(Basis basis, Function<Part, double[]> given) {
      this.basis = basis;
      this.given = given;
    }

    @Override
    public double applyAsDouble(int slot) {
      return on(partOfSlot.get(slot))[slots.get(slot).index()];
    }

    private double[] on(Part part) {
      if (unknowns[part.number] == null) {
        double[] rest = given.apply(part);
        for (Part lower : parts.subList(0, part.number)) {
          for (int i = 0; i < lower.count && lower.place.liesIn(part.place.corners()); i++) {
            double unknown = on(lower)[i];
            if (unknown != 0) {
              DenseRows.add(
                  -unknown,
                  momentsOf(GeneralElement.this, basis.forms()[lower.firstSlot + i])[part.number],
                  rest);
            }
          }
        }
        unknowns[part.number] =
            duals
                .computeIfAbsent(basis.forms()[part.firstSlot], first -> dual(part, first))
                .solve(rest);
      }
      return unknowns[part.number];
    }
  }
}
