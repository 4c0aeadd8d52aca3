package org.cochain.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.mesh.CellGeometry;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;

/** The arrays that show a finite element function on one rank's cells. */
record VtkGrid(int points, int cells, List<VtkArray> arrays) {
  private static final byte TRIANGLE = 5;
  private static final byte TETRAHEDRON = 10;

  /** Collective. This rank's share of a grid whose points are the mesh's global vertices. */
  static VtkGrid shareOfWhole(DiscreteField field) {
    DistributedMesh mesh = field.space().mesh();
    Halo vertices = mesh.entities(0).halo();
    long firstCell = Layout.ofLocalSize(mesh.communicator(), mesh.cells()).first();
    return of(field, vertices.layout().localSize(), vertices::globalOf, firstCell);
  }

  /** A grid of this rank's cells alone. */
  static VtkGrid piece(DiscreteField field) {
    return of(field, field.space().mesh().entities(0).halo().size(), vertex -> vertex, 0);
  }

  private static VtkGrid of(
      DiscreteField field, int points, IntToLongFunction pointOfVertex, long firstCell) {
    DistributedMesh mesh = field.space().mesh();
    int cells = mesh.cells();
    int corners = mesh.dimension() + 1;
    int[] connectivity = positivelyOriented(mesh);
    List<VtkArray> arrays = new ArrayList<>();
    arrays.add(
        VtkArray.reals(
            "Points",
            "Points",
            points,
            3,
            v ->
                new double[] {
                  mesh.coordinate(v, 0), mesh.coordinate(v, 1), mesh.coordinate(v, 2)
                }));
    arrays.add(
        VtkArray.integers(
            "Cells",
            "connectivity",
            connectivity.length,
            i -> pointOfVertex.applyAsLong(connectivity[i])));
    arrays.add(
        VtkArray.integers("Cells", "offsets", cells, cell -> (firstCell + cell + 1) * corners));
    arrays.add(
        VtkArray.constantBytes("Cells", "types", cells, corners == 3 ? TRIANGLE : TETRAHEDRON));
    arrays.add(values(field, points));
    arrays.add(
        VtkArray.reals(
            "CellData",
            field.space().space() + "_u",
            cells,
            field.space().derivativeComponents() == 1 ? 1 : 3,
            cell -> {
              field.moveTo(cell);
              return field.derivative();
            }));
    arrays.add(
        VtkArray.integers(
            "CellData", "region", cells, cell -> mesh.regions().firstTag(mesh.group(cell))));
    arrays.add(VtkArray.integers("CellData", "rank", cells, cell -> mesh.communicator().rank()));
    return new VtkGrid(points, cells, arrays);
  }

  /** Only nodal functions are continuous; the others are shown at the cells' centroids. */
  private static VtkArray values(DiscreteField field, int points) {
    DistributedMesh mesh = field.space().mesh();
    if (field.space().degree() == 0) {
      return VtkArray.reals(
          "PointData", "u", points, 1, vertex -> new double[] {field.coefficient(vertex)});
    }
    double[] centroid = new double[mesh.dimension() + 1];
    Arrays.fill(centroid, 1.0 / centroid.length);
    return VtkArray.reals(
        "CellData",
        "u",
        mesh.cells(),
        3,
        cell -> {
          field.moveTo(cell);
          return field.value(centroid);
        });
  }

  /** VTK takes the sign of a cell's volume from the order of its corners. */
  private static int[] positivelyOriented(DistributedMesh mesh) {
    Entities vertices = mesh.entities(0);
    int[] corners = vertices.ofCells().clone();
    CellGeometry geometry = mesh.geometry();
    for (int cell = 0; cell < mesh.cells(); cell++) {
      geometry.moveTo(cell);
      if (geometry.isLeftHanded()) {
        corners[cell * vertices.perCell()] = vertices.of(cell, 1);
        corners[cell * vertices.perCell() + 1] = vertices.of(cell, 0);
      }
    }
    return corners;
  }
}
