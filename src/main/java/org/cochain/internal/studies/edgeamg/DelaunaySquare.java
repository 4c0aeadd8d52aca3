package org.cochain.internal.studies.edgeamg;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.studies.support.StudyMeshes;

/** An unstructured mesh of the unit square, of the size that Shen and others start from. */
final class DelaunaySquare {
  private static final int PER_SIDE = 5;
  private static final int INNER_POINTS = 28;

  /** Random points keep this far apart, so that no triangle is a sliver. */
  private static final double CLEARANCE = 0.125;

  private DelaunaySquare() {}

  /** Collective. Its 74 triangles are the triples whose circle holds no other point. */
  static Hierarchy of(Communicator world) {
    List<double[]> points = points();
    Nodes nodes = new Nodes();
    Cells cells = new Cells(0);
    for (int k = 0; k < points.size() && world.isRoot(); k++) {
      nodes.add(Node.at(k + 1, points.get(k)));
      for (int j = 0; j < k; j++) {
        for (int i = 0; i < j; i++) {
          if (hasEmptyCircle(points.get(i), points.get(j), points.get(k), points)) {
            cells.add(
                new Cell(Shape.TRIANGLE, new int[] {i, j, k}, cells.size() + 1, 0, SideTag.NONE));
          }
        }
      }
    }
    MeshInfo info = MeshInfo.ofOneRegion("the Delaunay square", 2, List.of());
    return StudyMeshes.distributed(new MeshPiece(world, info, nodes, cells));
  }

  private static List<double[]> points() {
    List<double[]> points = new ArrayList<>();
    for (int step = 0; step < PER_SIDE; step++) {
      double t = (double) step / PER_SIDE;
      points.addAll(
          List.of(
              new double[] {t, 0, 0},
              new double[] {1, t, 0},
              new double[] {1 - t, 1, 0},
              new double[] {0, 1 - t, 0}));
    }
    for (int draw = 0; points.size() < 4 * PER_SIDE + INNER_POINTS; draw++) {
      double[] x = {
        0.1 + 0.8 * IndexHash.uniform(1, draw), 0.1 + 0.8 * IndexHash.uniform(2, draw), 0
      };
      if (points.stream().allMatch(y -> Math.hypot(x[0] - y[0], x[1] - y[1]) > CLEARANCE)) {
        points.add(x);
      }
    }
    return points;
  }

  private static boolean hasEmptyCircle(double[] a, double[] b, double[] c, List<double[]> points) {
    double area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    return area != 0
        && points.stream()
            .allMatch(
                x -> area * (lifted(a, b, c, x) + lifted(b, c, a, x) + lifted(c, a, b, x)) <= 0);
  }

  /** One term of the determinant that is positive if x lies in an anticlockwise triple's circle. */
  private static double lifted(double[] a, double[] b, double[] c, double[] x) {
    return ((a[0] - x[0]) * (a[0] - x[0]) + (a[1] - x[1]) * (a[1] - x[1]))
        * ((b[0] - x[0]) * (c[1] - x[1]) - (b[1] - x[1]) * (c[0] - x[0]));
  }
}
