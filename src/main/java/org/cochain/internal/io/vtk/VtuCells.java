package org.cochain.internal.io.vtk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;

/**
 * Reads a range of the cells in one piece of a VTU file, as loops of point numbers.
 *
 * @param firstCell the number of cells in the pieces before it, and {@code firstPoint} of points
 */
record VtuCells(VtuOutline.Piece piece, long from, long to, long firstCell, long firstPoint) {
  /**
   * A cell of any dimension.
   *
   * @param loops the points of a line or a polygon, or those of each face of a solid
   */
  record Loops(long number, int dimension, int tag, List<long[]> loops) {}

  private static final int POLYHEDRON = 42;

  /** The cell arrays that give tags, the preferred one first. */
  private static final List<String> TAGS =
      List.of("region", "gmsh:physical", "cellentityids", "attribute", "material", "materialids");

  /** The loops of VTK's cells of fixed shape, by their types. Their direction does not matter. */
  private static final Map<Integer, String> FIXED =
      Map.ofEntries(
          Map.entry(3, "01"),
          Map.entry(5, "012"),
          Map.entry(8, "0132"),
          Map.entry(9, "0123"),
          Map.entry(10, "012 013 023 123"),
          Map.entry(11, "0132 4576 0154 2376 0264 1375"),
          Map.entry(12, "0123 4567 0154 1265 2376 3047"),
          Map.entry(13, "012 345 0143 1254 2035"),
          Map.entry(14, "0123 014 124 234 304"),
          Map.entry(15, "01234 56789 0165 1276 2387 3498 4059"),
          Map.entry(16, "012345 6789ab 0176 1287 2398 34a9 45ba 506b"));

  static Optional<VtuArray> tags(VtuOutline.Piece piece) {
    return TAGS.stream()
        .flatMap(name -> Stream.ofNullable(piece.arrays().get("CellData/" + name)))
        .findFirst();
  }

  /** Leaves out single points, and the ghost cells that a piece repeats from others. */
  List<Loops> read() {
    long[] types = piece.required("Cells/types").integers(from, to);
    List<long[]> points = lists("Cells/offsets", "Cells/connectivity", from, to);
    List<List<long[]>> faces =
        LongStream.of(types).noneMatch(type -> type == POLYHEDRON)
            ? List.of()
            : piece.arrays().containsKey("Cells/polyhedron_offsets")
                ? sharedFaces()
                : streamedFaces();
    long[] tags = orZeros(tags(piece), types.length);
    long[] ghosts =
        orZeros(Optional.ofNullable(piece.arrays().get("CellData/vtkghosttype")), types.length);
    List<Loops> cells = new ArrayList<>();
    for (int i = 0; i < types.length; i++) {
      if (ghosts[i] % 2 == 0 && (types[i] < 0 || types[i] > 2)) {
        List<long[]> loops =
            types[i] == POLYHEDRON ? faces.get(i) : loops(i, types[i], points.get(i));
        cells.add(
            new Loops(
                firstCell + from + i,
                types[i] == 3 ? 1 : types[i] < 10 ? 2 : 3,
                (int) tags[i],
                inWholeFile(i, loops)));
      }
    }
    return cells;
  }

  private long[] orZeros(Optional<VtuArray> array, int count) {
    return array.map(values -> values.integers(from, to)).orElseGet(() -> new long[count]);
  }

  private BadInputException error(int cell, String fault) {
    return new BadInputException("%s: cell %d %s", piece.path(), from + cell, fault);
  }

  private List<long[]> loops(int cell, long type, long[] points) {
    if (type == 7) {
      return List.of(points);
    }
    String loops = FIXED.get((int) type);
    if (loops == null) {
      throw error(
          cell,
          "has the VTK type "
              + type
              + ", but only straight cells, polygons and polyhedra can be read");
    }
    int corners = 1 + loops.chars().map(VtuCells::corner).max().orElseThrow();
    if (corners != points.length) {
      throw error(
          cell, "has " + points.length + " points, but its VTK type " + type + " has " + corners);
    }
    return Stream.of(loops.split(" ", -1))
        .map(loop -> loop.chars().mapToLong(digit -> points[corner(digit)]).toArray())
        .toList();
  }

  private static int corner(int digit) {
    return Character.digit(digit, 16);
  }

  private List<long[]> inWholeFile(int cell, List<long[]> loops) {
    if (loops.stream().allMatch(loop -> loop.length == 0)) {
      throw error(cell, "has no points, or no faces");
    }
    loops.stream()
        .flatMapToLong(LongStream::of)
        .filter(point -> point < 0 || point >= piece.points())
        .findFirst()
        .ifPresent(
            point -> {
              throw error(
                  cell,
                  "has point " + point + ", but there are only " + piece.points() + ", from 0");
            });
    return loops.stream()
        .map(loop -> LongStream.of(loop).map(point -> firstPoint + point).toArray())
        .toList();
  }

  /**
   * Some of the lists in an array, whose ends another array gives. A negative end marks an empty
   * list.
   */
  private List<long[]> lists(String endsName, String name, long first, long last) {
    VtuArray ends = piece.required(endsName);
    long[] own = ends.integers(first, last);
    long start = endBefore(ends, first);
    long[] values =
        piece.required(name).integers(start, LongStream.of(own).reduce(start, Math::max));
    List<long[]> lists = new ArrayList<>();
    int at = 0;
    for (long end : own) {
      if (end >= 0 && end - start < at) {
        throw ends.error("value " + (first + lists.size()) + " is less than the one before");
      }
      int next = end < 0 ? at : (int) (end - start);
      lists.add(Arrays.copyOfRange(values, at, next));
      at = next;
    }
    return lists;
  }

  private static long endBefore(VtuArray ends, long list) {
    for (long last = list, count = 1; last > 0; last -= count, count *= 16) {
      long end = LongStream.of(ends.integers(Math.max(0, last - count), last)).max().orElseThrow();
      if (end >= 0) {
        return end;
      }
    }
    return 0;
  }

  /**
   * Before VTK 9.4: each cell's number of faces, and then each face's points after their number.
   */
  private List<List<long[]>> streamedFaces() {
    List<List<long[]>> cells = new ArrayList<>();
    for (long[] stream : lists("Cells/faceoffsets", "Cells/faces", from, to)) {
      List<long[]> faces = new ArrayList<>();
      int at = 1;
      while (at < stream.length && stream[at] >= 0 && stream[at] < stream.length - at) {
        faces.add(Arrays.copyOfRange(stream, at + 1, at + 1 + (int) stream[at]));
        at += 1 + (int) stream[at];
      }
      if (stream.length > 0 && (at != stream.length || faces.size() != stream[0])) {
        throw error(cells.size(), "has counts in the array faces that do not fit its offset");
      }
      cells.add(faces);
    }
    return cells;
  }

  /** Since VTK 9.4: cells list the numbers of their faces. */
  private List<List<long[]>> sharedFaces() {
    List<long[]> numbers = lists("Cells/polyhedron_offsets", "Cells/polyhedron_to_faces", from, to);
    long first = numbers.stream().flatMapToLong(LongStream::of).min().orElse(0);
    long last = numbers.stream().flatMapToLong(LongStream::of).max().orElse(-1);
    List<long[]> faces = lists("Cells/face_offsets", "Cells/face_connectivity", first, last + 1);
    return numbers.stream()
        .map(own -> LongStream.of(own).mapToObj(face -> faces.get((int) (face - first))).toList())
        .toList();
  }
}
