package org.cochain.internal.precond;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** The compositions from which multilevel and auxiliary space methods are put together. */
public final class Preconditioners {
  private Preconditioners() {}

  /** B = I. */
  public static Preconditioner identity(Layout layout) {
    double[] ones = new double[layout.localSize()];
    Arrays.fill(ones, 1);
    return new Diagonal(layout, ones, "no preconditioner");
  }

  /** B = D^-1, with zeros for empty rows. */
  public static Preconditioner jacobi(SystemOperator a) {
    return new Diagonal(a.range(), invert(a.diagonal()), "Jacobi");
  }

  /** Divides by the sums of the rows' magnitudes, which is positive definite for any matrix. */
  public static Preconditioner rowScaling(StoredMatrix a) {

    return new Diagonal(a.range(), invert(a.rowSizes()), "row scaling");
  }

  public static Preconditioner diagonal(Layout layout, double[] weights, String name) {
    return new Diagonal(layout, weights, name);
  }

  /** The reciprocals of a diagonal; an empty row's is zero, which leaves its unknown alone. */
  public static double[] invert(double[] diagonal) {
    double[] inverse = new double[diagonal.length];
    for (int i = 0; i < inverse.length; i++) {
      inverse[i] = diagonal[i] > 0 ? 1 / diagonal[i] : 0;
    }
    return inverse;
  }

  /** B = B_1 + B_2 + ... */
  public static Preconditioner sum(List<Preconditioner> terms) {
    return new Sum(terms);
  }

  /** B = P B_sub P', for a preconditioner on the subspace that the columns of P span. */
  public static Preconditioner inSubspace(SparseMatrix p, Preconditioner inner) {
    return inSubspace(Transfer.of(p), inner);
  }

  public static Preconditioner inSubspace(Transfer p, Preconditioner inner) {
    return new SubspaceCorrection(p, inner);
  }

  /** The product I - BA = ... (I - B_2 A)(I - B_1 A), which in general is not symmetric. */
  public static Preconditioner successive(LinearOperator a, List<Preconditioner> steps) {
    return new Successive(a, steps);
  }

  /** The symmetric product I - BA = (I - S'A)(I - CA)(I - SA): smooth, correct, smooth back. */
  public static Preconditioner smoothed(Smoother smoother, Preconditioner correction) {
    return new SmoothedCorrection(smoother, correction);
  }

  /** 2 B - B A B, which is positive definite if I - B A contracts. */
  public static Preconditioner twice(Preconditioner b, LinearOperator a) {
    return described(new Successive(a, List.of(b, b)), b.describe().as("twice"));
  }

  /** The same map under the description of the method that it makes up. */
  public static Preconditioner described(Preconditioner map, Description description) {
    return new Described(map, description);
  }

  /** The same map, described by its role in the method around it. */
  public static Preconditioner inRole(String role, Preconditioner map) {
    return described(map, map.describe().as(role));
  }

  /** The same map, booked to a part of the communicator's {@link Meter} if it has one. */
  public static Preconditioner metered(String part, Preconditioner map) {
    Meter meter = map.range().communicator().meter();
    return meter.isOn() ? new Metered(meter, part, map) : map;
  }

  /** Builds a map, and books both that and its applications to a part. */
  public static Preconditioner metered(
      String part, Layout range, Supplier<Preconditioner> builder) {
    return metered(part, range.communicator().meter().within(part, builder));
  }

  private record Diagonal(Layout range, double[] weights, String name) implements Preconditioner {
    @Override
    public void addTo(Vector r, Vector x) {
      for (int i = 0; i < weights.length; i++) {
        x.values()[i] += weights[i] * r.values()[i];
      }
    }

    @Override
    public void apply(Vector r, Vector x) {
      x.setProduct(weights, r);
    }

    @Override
    public Description describe() {
      return Description.of(name);
    }
  }

  private record Sum(List<Preconditioner> terms) implements Preconditioner {
    @Override
    public Layout range() {
      return terms.get(0).range();
    }

    @Override
    public void addTo(Vector r, Vector x) {
      for (int i = 0; i < terms.size(); i++) {
        terms.get(i).addTo(r, x);
      }
    }

    @Override
    public List<Preconditioner> parts() {
      return terms;
    }

    @Override
    public long rankBound() {
      return terms.stream().mapToLong(Preconditioner::rankBound).sum();
    }

    @Override
    public Description describe() {
      return new Description("sum", terms.stream().map(Preconditioner::describe).toList());
    }
  }

  private record Described(Preconditioner map, Description describe) implements Wrapper {}
}
