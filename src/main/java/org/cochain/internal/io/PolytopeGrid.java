package org.cochain.internal.io;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.virtual.VirtualField;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.linalg.Census;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Keys;
import org.cochain.internal.linalg.Selection;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.polytope.Polytope;
import org.cochain.internal.mesh.polytope.PolytopeMesh;

/**
 * The arrays that show one rank's polytopes. Polyhedra have the layout that every version of VTK
 * reads.
 */
final class PolytopeGrid {
  private static final int POLYGON = 7;
  private static final int POLYHEDRON = 42;

  private final PolytopeMesh mesh;
  private final int[][] vertices;

  /** Selects the point of each local vertex. */
  private final Selection points;

  private final List<VtkArray> arrays = new ArrayList<>();

  /** Collective. {@code writers} are the ranks whose cells share a file. */
  PolytopeGrid(PolytopeMesh mesh, Communicator writers) {
    this.mesh = mesh;
    vertices = mesh.entities(0).ofCell();
    Halo halo = mesh.entities(0).halo();
    points = Census.of(writers, Keys.of(halo.size(), halo::globalOf));
    List<double[]> axes = mesh.coordinates().stream().map(this::atPoints).toList();
    arrays.add(
        VtkArray.reals(
            "Points",
            "Points",
            points.layout().localSize(),
            3,
            point ->
                new double[] {
                  axes.get(0)[point], axes.get(1)[point], axes.size() == 3 ? axes.get(2)[point] : 0
                }));
    List<Polytope> cells = mesh.cells();
    boolean isSolid = mesh.dimension() == 3;
    addLists(
        writers,
        "connectivity",
        "offsets",
        cell ->
            pointsOf(
                cell,
                isSolid
                    ? IntStream.range(0, vertices[cell].length).toArray()
                    : cells.get(cell).loop()));
    arrays.add(
        VtkArray.bytes("Cells", "types", cells.size(), cell -> isSolid ? POLYHEDRON : POLYGON));
    if (isSolid) {
      addLists(writers, "faces", "faceoffsets", this::faces);
    }
    arrays.add(
        VtkArray.integers(
            "CellData",
            "region",
            cells.size(),
            cell -> mesh.info().regions().firstTag(cells.get(cell).group())));
    arrays.add(
        VtkArray.integers("CellData", "rank", cells.size(), cell -> mesh.communicator().rank()));
  }

  private double[] atPoints(Vector nodal) {
    double[] local = mesh.entities(0).halo().extend(nodal.values());
    return points.pushReals(vertex -> local[vertex]).values();
  }

  private LongStream pointsOf(int cell, int[] corners) {
    return IntStream.of(corners).mapToLong(corner -> points.indices()[vertices[cell][corner]]);
  }

  private LongStream faces(int cell) {
    List<Polytope.Side> sides = mesh.cells().get(cell).sides();
    return LongStream.concat(
        LongStream.of(sides.size()),
        sides.stream()
            .flatMapToLong(
                side ->
                    LongStream.concat(
                        LongStream.of(side.corners().length), pointsOf(cell, side.corners()))));
  }

  private void addLists(
      Communicator writers, String name, String endsName, IntFunction<LongStream> ofCell) {
    LongArrayList values = new LongArrayList();
    int[] ends = new int[vertices.length];
    for (int cell = 0; cell < ends.length; cell++) {
      ofCell.apply(cell).forEach(values::add);
      ends[cell] = values.size();
    }
    long before = writers.sumBefore(values.size());
    arrays.add(VtkArray.integers("Cells", name, values.size(), values::getLong));
    arrays.add(VtkArray.integers("Cells", endsName, ends.length, cell -> before + ends[cell]));
  }

  /** Collective. */
  VtkPiece with(Map<String, VirtualField> fields) {
    fields.forEach(
        (name, field) -> {
          VirtualSpace space = field.space();
          if (space.degree() == 0) {
            double[] values = atPoints(field.unknowns());
            arrays.add(
                VtkArray.reals(
                    "PointData", name, values.length, 1, point -> new double[] {values[point]}));
          } else {
            addMeans(name, space.components(), field::mean);
          }
          if (!space.isLast()) {
            addMeans(
                space.kind() + "_" + name, space.derivativeComponents(), field::meanOfDerivative);
          }
        });
    return new VtkPiece(points.layout().localSize(), vertices.length, arrays);
  }

  private void addMeans(String name, int components, VtkArray.Tuples means) {
    arrays.add(VtkArray.reals("CellData", name, vertices.length, components == 1 ? 1 : 3, means));
  }
}
