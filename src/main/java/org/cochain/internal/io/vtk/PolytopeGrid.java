package org.cochain.internal.io.vtk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.virtual.VirtualField;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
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
  private final IndexScatter points;

  private final List<VtkArray> arrays = new ArrayList<>();

  /** Collective. {@code writers} are the ranks whose cells share a file. */
  PolytopeGrid(PolytopeMesh mesh, Communicator writers) {
    this.mesh = mesh;
    vertices = mesh.entities(0).ofCell();
    Halo halo = mesh.entities(0).halo();
    points = KeyNumbering.of(writers, Keys.of(halo.size(), halo::globalOf));
    arrays.add(VtkArray.positions(mesh.coordinates().stream().map(this::atPoints).toList()));
    List<Polytope> cells = mesh.cells();
    boolean isSolid = mesh.dimension() == 3;
    arrays.addAll(VtkArray.lists(writers, "connectivity", "offsets", cells.size(), this::corners));
    arrays.add(
        VtkArray.bytes("Cells", "types", cells.size(), cell -> isSolid ? POLYHEDRON : POLYGON));
    if (isSolid) {
      arrays.addAll(VtkArray.lists(writers, "faces", "faceoffsets", cells.size(), this::faces));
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
    return points.pushReals(vertex -> local[vertex]);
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

  /** Those of a polygon go round it. */
  private LongStream corners(int cell) {
    int[] all = IntStream.range(0, vertices[cell].length).toArray();
    return pointsOf(cell, mesh.dimension() == 3 ? all : mesh.cells().get(cell).loop());
  }

  /** Collective. */
  VtkPiece with(Map<String, VirtualField> fields) {
    fields.forEach(
        (name, field) -> {
          VirtualSpace space = field.space();
          if (space.degree() == 0) {
            arrays.add(VtkArray.scalars("PointData", name, atPoints(field.unknowns())));
          } else {
            addMeans(name, space.components(), field::mean);
          }
          if (!space.isDiscontinuous()) {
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
