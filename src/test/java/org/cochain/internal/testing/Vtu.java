package org.cochain.internal.testing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes small VTU files as text. */
public final class Vtu {
  private Vtu() {}

  /** Takes the arrays of the section Cells, each as its name and then its values. */
  public static String text(String points, int cells, String cellData, String... arrays) {
    return "<?xml version='1.0'?>\n"
        + "<!-- a <Piece> -->\n"
        + "<VTKFile type='UnstructuredGrid'><UnstructuredGrid>\n"
        + "<Piece NumberOfPoints='"
        + points.split(",", -1).length
        + "' NumberOfCells='"
        + cells
        + "'>\n<Points>"
        + "<DataArray type='Float64' NumberOfComponents='3' format='ascii'>"
        + points.replace(',', '\n')
        + "</DataArray></Points>\n<Cells>"
        + Stream.of(arrays).map(Vtu::array).collect(Collectors.joining())
        + "</Cells><CellData>"
        + (cellData.isEmpty() ? "" : array(cellData))
        + "</CellData></Piece></UnstructuredGrid></VTKFile>\n";
  }

  private static String array(String named) {
    String[] parts = named.split(" ", 2);
    return "<DataArray type='Int64' Name='"
        + parts[0]
        + "' format='ascii'>"
        + parts[1]
        + "</DataArray>\n";
  }

  /** Takes each polygon's points, with commas between the polygons. */
  public static String polygons(String points, String loops) {
    List<String> cells = List.of(loops.split(","));
    return text(
        points,
        cells.size(),
        "",
        "connectivity " + String.join(" ", cells),
        "offsets " + ends(cells),
        "types " + "7 ".repeat(cells.size()));
  }

  /** Takes each polyhedron's faces, with commas between them. */
  public static String polyhedra(String points, String... cells) {
    List<String> streams =
        Stream.of(cells)
            .map(cell -> cell.split(",", -1))
            .map(
                faces ->
                    faces.length
                        + Stream.of(faces)
                            .map(face -> " " + count(face) + " " + face.strip())
                            .collect(Collectors.joining()))
            .toList();
    return text(
        points,
        cells.length,
        "",
        "connectivity 0",
        "offsets " + "1 ".repeat(cells.length),
        "types " + "42 ".repeat(cells.length),
        "faces " + String.join(" ", streams),
        "faceoffsets " + ends(streams));
  }

  private static int count(String list) {
    return list.strip().split(" +", -1).length;
  }

  private static String ends(List<String> lists) {
    int[] ends = lists.stream().mapToInt(Vtu::count).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    return IntStream.of(ends).mapToObj(String::valueOf).collect(Collectors.joining(" "));
  }
}
