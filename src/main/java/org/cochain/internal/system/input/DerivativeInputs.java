package org.cochain.internal.system.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.ColumnSource;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.space.InterpolatedSpace;
import org.cochain.internal.space.MatrixSpace;
import org.cochain.internal.system.check.Origin;
import org.cochain.internal.system.check.SystemChecks;
import org.jspecify.annotations.Nullable;

/**
 * The sources of G, C and the geometry, which lead from the vertices to a matrix's unknowns. All is
 * collective.
 */
final class DerivativeInputs {
  /** The geometry has a vector for each axis, or none if edge unknowns come without it. */
  record Contents(
      List<SparseMatrix> derivatives,
      List<Vector> geometry,
      List<List<SparseMatrix>> interpolations) {
    DiscreteSpace space(Map<Integer, MatrixSpace.Chain> chains, @Nullable SparseMatrix mass) {
      return interpolations.isEmpty()
          ? MatrixSpace.of(derivatives, geometry, chains, mass)
          : new InterpolatedSpace(
              derivatives,
              interpolations,
              MatrixSpace.of(List.of(), List.of(), chains, null),
              Optional.ofNullable(mass));
    }
  }

  private final MatrixSource a;
  private final List<MatrixSource> maps;
  private final List<ColumnSource> axes;
  private final InterpolationSources interpolations;
  private final boolean lacksGradient;

  /** Each file must have a row for every column of the one before: A, C, G, the coordinates. */
  DerivativeInputs(
      MatrixSource a,
      @Nullable MatrixSource gradient,
      @Nullable MatrixSource curl,
      List<? extends ColumnSource> geometry,
      InterpolationSources interpolations) {
    this.a = a;
    this.interpolations = interpolations;
    lacksGradient = gradient == null && curl != null;
    maps = Stream.of(gradient, curl).filter(Objects::nonNull).toList();
    if (maps.isEmpty() && !geometry.isEmpty()) {
      throw new BadInputException(
          "vertex coordinates are of use only with the discrete gradient; give it too");
    }
    if (interpolations.isGiven()) {
      requireInterpolationsAlone(geometry);
    } else if (curl != null && geometry.isEmpty()) {
      throw new BadInputException(
          "face unknowns need the vertex coordinates as well as the discrete curl");
    }
    axes = geometry.stream().<ColumnSource>map(file -> fits(file) ? file : file.upright()).toList();
    if (!maps.isEmpty()) {
      requireChain();
    }
  }

  private void requireInterpolationsAlone(List<? extends ColumnSource> geometry) {
    if (!geometry.isEmpty()) {
      throw new BadInputException(
          "give the coordinates or the nodal interpolation, not both; the coordinates serve the"
              + " lowest order only");
    }
    interpolations.requireFit(a, maps);
  }

  private boolean fits(ColumnSource axis) {
    return axis.rows() == maps.get(0).columns() || axis.rows() == maps.get(0).rows();
  }

  private void requireChain() {
    if (lacksGradient && !axes.isEmpty() && !fits(axes.get(0))) {
      throw needsGradient();
    }
    MatrixSource last = maps.get(maps.size() - 1);
    if (last.rows() > a.rows()) {
      throw new BadInputException(
          "%s; if essential rows were removed from the matrix, remove them here too",
          mismatch(last, a));
    }
    if (maps.size() == 2) {
      requireRowPerColumn(maps.get(0), last);
    }
    for (ColumnSource file : axes) {
      if (!fits(file) || file.rows() != axes.get(0).rows()) {
        throw new BadInputException("%s", mismatch(file, maps.get(0)));
      }
    }
    // Unused vertices and edges are allowed, but no more than a file's length can vouch for.
    long evidence =
        Stream.concat(maps.stream(), axes.stream())
            .mapToLong(ColumnSource::mostEntries)
            .max()
            .orElseThrow();
    for (MatrixSource map : maps) {
      if (map.columns() > evidence) {
        throw new BadInputException(
            "%s announces %d columns, far more than it has entries", map.name(), map.columns());
      }
    }
    double dimension = axes.stream().mapToDouble(file -> (double) file.columns()).sum();
    if (!axes.isEmpty() && dimension != 2 && dimension != 3) {
      throw new BadInputException(
          "%s: the coordinates must have 2 or 3 columns in all, but have %.0f",
          axes.get(0).name(), dimension);
    }
  }

  static void requireRowPerColumn(MatrixSource file, MatrixSource previous) {
    if (file.rows() != previous.columns()) {
      throw new BadInputException("%s", mismatch(file, previous));
    }
  }

  private static String mismatch(ColumnSource file, MatrixSource previous) {
    return file.name()
        + " has "
        + file.rows()
        + " rows, but needs one for each of the "
        + previous.columns()
        + " columns of "
        + previous.name();
  }

  SystemChecks.Names names() {
    return new SystemChecks.Names(
        origin(a),
        maps.stream().map(DerivativeInputs::origin).toList(),
        axes.isEmpty() ? "" : axes.get(0).name());
  }

  static Origin origin(MatrixSource file) {
    return new Origin(file.name(), file.firstRowNumber());
  }

  Contents read(SparseMatrix system) {
    if (maps.isEmpty()) {
      return new Contents(List.of(), List.of(), List.of());
    }
    Optional<SparseMatrix> spread = placesOfListedRows(system);
    List<SparseMatrix> derivatives = new ArrayList<>();
    Layout rows = spread.map(SparseMatrix::domain).orElse(system.range());
    for (int k = maps.size() - 1; k >= 0; k--) {
      derivatives.add(
          0,
          maps.get(k)
              .read(rows, maps.get(k).columnLayout())
              .mapAndDropZeros((row, column, value) -> value));
      rows = derivatives.get(0).domain();
    }
    boolean isOnVertices = axes.isEmpty() || axes.get(0).rows() == rows.globalSize();
    List<Vector> geometry =
        axes.isEmpty()
            ? List.of()
            : readAxes(isOnVertices ? rows : derivatives.get(0).range(), derivatives.get(0));
    if (spread.isPresent()) {
      int last = maps.size() - 1;
      derivatives.set(last, MatrixProducts.of(spread.get(), derivatives.get(last)));
      geometry =
          isOnVertices || last > 0 ? geometry : geometry.stream().map(spread.get()::times).toList();
    }
    List<List<SparseMatrix>> fields = interpolations.read(derivatives);
    if (lacksGradient && !fields.isEmpty() && fields.get(0).size() == 3) {
      throw needsGradient();
    }
    return new Contents(derivatives, geometry, fields);
  }

  /**
   * A derivative may skip the rows that are essential in the matrix. Then this puts the others in
   * their places.
   */
  private Optional<SparseMatrix> placesOfListedRows(SparseMatrix system) {
    MatrixSource last = maps.get(maps.size() - 1);
    if (last.rows() == a.rows()) {
      return Optional.empty();
    }
    RowStatus status = RowStatus.detect(system);
    int[] free = Indices.where(status.rows(), status::isFree);
    Layout listed = Layout.ofLocalSize(system.range().communicator(), free.length);
    if (listed.globalSize() != last.rows()) {
      throw new BadInputException(
          "%s%s",
          mismatch(last, a),
          listed.globalSize() == a.rows()
              ? ""
              : ", or for each of the " + listed.globalSize() + " that are not essential");
    }
    MatrixBuilder places = new MatrixBuilder(system.range(), listed, free.length);
    for (int i = 0; i < free.length; i++) {
      places.add(system.range().first() + free[i], listed.first() + i, 1);
    }
    return Optional.of(places.build());
  }

  /** Leaves out an axis along which nothing varies: a plane mesh is often stored with a z. */
  private List<Vector> readAxes(Layout layout, SparseMatrix gradient) {
    List<Vector> all = axes.stream().flatMap(file -> file.readColumns(layout).stream()).toList();
    List<Vector> varying = all.stream().filter(DerivativeInputs::varies).toList();
    if (lacksGradient && varying.size() == 3) {
      throw needsGradient();
    }
    if (varying.size() > maps.size()) {
      return varying;
    }
    // Without those on the boundary, the vertices of a thin mesh may lie in a plane.
    if (all.size() > maps.size() && gradient.countEntries() < 2 * gradient.range().globalSize()) {
      return all;
    }
    throw new BadInputException(
        "%s: the vertices span %d axes, but %s unknowns need at least %d",
        axes.get(0).name(), varying.size(), maps.size() == 1 ? "edge" : "face", maps.size() + 1);
  }

  /** Only in the plane does the curl lead from the vertices to the unknowns by itself. */
  private BadInputException needsGradient() {
    return new BadInputException(
        "the discrete curl %s needs the discrete gradient as well, unless the mesh is plane and its"
            + " columns are the vertices",
        maps.get(0).name());
  }

  private static boolean varies(Vector axis) {
    Communicator communicator = axis.layout().communicator();
    DoubleSummaryStatistics local = Arrays.stream(axis.values()).summaryStatistics();
    return communicator.allReduce(local.getMin(), Reduction.MIN)
        < communicator.allReduce(local.getMax(), Reduction.MAX);
  }
}
