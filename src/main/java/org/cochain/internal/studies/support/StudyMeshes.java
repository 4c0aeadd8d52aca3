package org.cochain.internal.studies.support;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;

/** The built-in meshes and their refinements. All is collective. */
public final class StudyMeshes {
  private StudyMeshes() {}

  public static Hierarchy builtIn(Communicator world, String name) {
    return distributed(BoxMesh.generate(world, name).piece());
  }

  public static Hierarchy distributed(MeshPiece piece) {
    return Hierarchy.of(Partitioner.GEOMETRIC.distribute(piece));
  }

  /** Not collective. The cells along a side, from 4, of the meshes on which orders are measured. */
  public static int[] sizes(int dimension, int level) {
    int finest = dimension == 2 ? level + 3 : Math.max(4, level);
    return IntStream.rangeClosed(2, finest).map(k -> 1 << k).toArray();
  }

  /** A built-in mesh with its inner vertices moved at random and all vertices relabelled. */
  public static DistributedMesh shaken(Communicator world, String shape, int n) {
    MeshPiece grid = BoxMesh.generate(world, shape + ":" + n).piece();
    MeshPiece shaken =
        grid.withNodes(
            node -> {
              long label = grid.nodes().label(node);
              double[] x = grid.nodes().position(node);
              for (int axis : Indices.where(3, along -> x[along] != Math.rint(x[along]))) {
                x[axis] += 0.3 / n * (IndexHash.uniform(axis, label) - 0.5);
              }
              return Node.at(label * 7_654_321L % 1_000_000_007L, x);
            });
    return Partitioner.GEOMETRIC.distribute(
        shaken.withInfo(grid.info().withGenerationsPerLevel(0)));
  }

  /** A built-in square or cube, stretched to run from -1 to 1. */
  public static Hierarchy centred(Communicator world, String name) {
    MeshPiece unit = BoxMesh.generate(world, name).piece();
    return distributed(unit.moved((axis, x) -> axis < unit.info().dimension() ? 2 * x - 1 : 0));
  }

  /**
   * One triangle or tetrahedron, on the first rank, whose corners have the paper's order: the
   * origin, and then the axes from the last.
   */
  public static DistributedMesh simplex(Communicator world, int dimension) {
    Nodes nodes = new Nodes();
    Cells cells = new Cells(1);
    if (world.isRoot()) {
      Shape shape = Shape.of(dimension, dimension + 1);
      int[] corners = new int[dimension + 1];
      for (int corner = 0; corner <= dimension; corner++) {
        double[] x = shape.point(corner == 0 ? 0 : dimension + 1 - corner);
        corners[corner] = nodes.add(Node.at(corner + 1L, x));
      }
      cells.add(new Cell(shape, corners, 1, 0, SideTag.NONE));
    }
    MeshInfo info = MeshInfo.ofOneRegion("one simplex", dimension, List.of());
    return new DistributedMesh(new MeshPiece(world, info, nodes, cells));
  }

  /** Bisects every cell so many times. */
  public static Hierarchy bisected(Hierarchy meshes, int rounds) {
    return rounds == 0 ? meshes : bisected(meshes.bisected(cell -> true), rounds - 1);
  }

  /**
   * Bisects in a ball around the origin that shrinks with the cells, so that all rounds add equally
   * many.
   */
  public static Hierarchy graded(Hierarchy meshes, int rounds) {
    Hierarchy result = meshes;
    for (int round = 0; round < rounds; round++) {
      MeshPiece piece = result.finest().piece();
      double radius = Math.pow(2, -(double) round / piece.info().dimension());
      result = result.bisected(cell -> Vectors.norm(piece.centroid(cell)) < radius);
    }
    return result;
  }

  /** Bisects the cells that touch the origin, so many times. */
  public static Hierarchy atTheOrigin(Hierarchy meshes, int rounds) {
    MeshPiece piece = meshes.finest().piece();
    IntPredicate touches =
        cell ->
            IntStream.of(piece.cells().nodes(cell))
                .anyMatch(node -> Vectors.norm(piece.nodes().position(node)) == 0);
    return rounds == 0 ? meshes : atTheOrigin(meshes.bisected(touches), rounds - 1);
  }

  /**
   * The same cells, in the region "marked" where their centroid passes a test, and else in "rest".
   */
  public static DistributedMesh marked(DistributedMesh mesh, Predicate<double[]> isMarked) {
    MeshPiece piece = mesh.piece();
    Cells cells = new Cells(piece.cells().size());
    for (int index = 0; index < piece.cells().size(); index++) {
      Cell cell = piece.cells().get(index);
      int group = isMarked.test(piece.centroid(index)) ? 1 : 0;
      cells.add(
          new Cell(cell.shape(), cell.nodes(), cell.id(), group, cell.sideTags(), cell.curve()));
    }
    MeshInfo info = piece.info();
    Tags regions = Tags.named("region", List.of("rest", "marked"));
    MeshInfo tagged =
        new MeshInfo(
            info.source(),
            info.dimension(),
            regions,
            info.boundaries(),
            info.generationsPerLevel());
    return new DistributedMesh(new MeshPiece(piece.communicator(), tagged, piece.nodes(), cells));
  }

  /** As {@link #marked(DistributedMesh, Predicate)}, on the finest level alone. */
  public static Hierarchy marked(Hierarchy meshes, Predicate<double[]> isMarked) {
    DistributedMesh fine = marked(meshes.finest(), isMarked);
    int[] here = new int[fine.cells().size()];
    Arrays.fill(here, fine.communicator().rank());
    return meshes.after(Lineage.ofMove(fine, here));
  }

  /**
   * Three unit boxes along each of so many axes, less the middle one. A solid with two such axes is
   * a ring.
   */
  public static Hierarchy hollow(Communicator world, String shape, int axes) {
    double[] three = {0, 1, 2, 3};
    return carved(
        world,
        shape,
        new double[][] {three, three, axes == 3 ? three : new double[] {0, 1}},
        at -> IntStream.of(at).limit(axes).anyMatch(index -> index != 1));
  }

  /**
   * The cells of a built-in mesh of n boxes a side whose box is kept. Each axis' planes are moved
   * to the given places; boxes beyond those are dropped.
   */
  public static Hierarchy carved(
      Communicator world, String shape, double[][] planes, Predicate<int[]> isKept) {
    int n = Stream.of(planes).mapToInt(axis -> axis.length - 1).max().orElseThrow();
    MeshPiece box = BoxMesh.generate(world, shape + ":" + n).piece();
    Cells cells = new Cells(0);
    for (int cell = 0; cell < box.cells().size(); cell++) {
      int[] at = DoubleStream.of(box.centroid(cell)).mapToInt(x -> (int) (n * x)).toArray();
      if (IntStream.range(0, 3).allMatch(axis -> at[axis] + 1 < planes[axis].length)
          && isKept.test(at)) {
        cells.add(box.cells().get(cell));
      }
    }
    MeshInfo whole = box.info();
    MeshInfo info =
        new MeshInfo(
            "a carved box",
            whole.dimension(),
            whole.regions(),
            whole.boundaries(),
            whole.dimension());
    MeshPiece.AxisMap toPlane =
        (axis, x) -> planes[axis][Math.min((int) Math.round(n * x), planes[axis].length - 1)];
    return distributed(new MeshPiece(world, info, box.nodes(), cells).moved(toPlane));
  }
}
