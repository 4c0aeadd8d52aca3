package org.cochain.internal.io.vtk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.fem.spline.SplineField;
import org.cochain.internal.fem.virtual.VirtualField;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.text.Staging;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.polytope.PolytopeMesh;

/**
 * Writes a mesh with data in VTK's XML formats for unstructured grids: one {@code .vtu} file, or a
 * {@code .pvtu} index with a {@code .vtu} beside it for each rank that has cells.
 */
public final class VtkFile {
  private VtkFile() {}

  public static boolean isName(Path path) {
    return path.toString().matches("(?is).*\\.p?vtu");
  }

  /** Collective. Shows functions on one mesh under their names, and the partition. */
  public static void write(Path path, Map<String, DiscreteField> fields) {
    write(path, fields, Map.of());
  }

  /** Collective. The same with further numbers on the cells. */
  public static void write(
      Path path, Map<String, DiscreteField> fields, Map<String, double[]> onCells) {
    MeshPiece piece = fields.values().iterator().next().space().mesh().piece();
    write(
        path,
        piece,
        fields.values().stream().map(field -> field.space().polynomials()).toList(),
        grid -> {
          fields.forEach(grid::addField);
          onCells.forEach(grid::addReals);
          grid.addIntegers("rank", cell -> piece.communicator().rank());
        });
  }

  /** Collective. Shows a whole number on each cell. */
  public static void write(Path path, MeshPiece piece, String name, int[] numbers) {
    write(path, piece, List.of(), grid -> grid.addIntegers(name, cell -> numbers[cell]));
  }

  private static void write(
      Path path, MeshPiece piece, List<Polynomials> fields, Consumer<VtkGrid> addData) {
    write(
        path,
        piece.communicator(),
        writers -> {
          VtkGrid grid = new VtkGrid(piece, writers, fields);
          addData.accept(grid);
          return grid.piece();
        });
  }

  /**
   * Collective. Shows virtual functions on one mesh by their means, and nodal ones at the vertices.
   */
  public static void writeVirtual(Path path, Map<String, VirtualField> fields) {
    PolytopeMesh mesh = fields.values().iterator().next().space().mesh();
    write(path, mesh.communicator(), writers -> new PolytopeGrid(mesh, writers).with(fields));
  }

  /** Collective. Shows a spline and its derivative, which has a name, at the Greville points. */
  public static void writeSpline(Path path, SplineField u, String derivative) {
    write(
        path,
        u.space().box().communicator(),
        writers -> new SplineGrid(u, writers).with(derivative));
  }

  /** {@code share} makes this rank's piece, given the ranks that write into the same file. */
  private static void write(
      Path path, Communicator communicator, Function<Communicator, VtkPiece> share) {
    boolean isInPieces = path.toString().matches("(?is).*\\.pvtu");
    try (Communicator writers = communicator.split(isInPieces ? communicator.rank() : 0)) {
      VtkPiece grid = share.apply(writers);
      Staging.publish(
          communicator,
          staging -> {
            if (isInPieces) {
              writePieces(staging, communicator, writers, path, grid);
            } else {
              writeGrid(writers, staging.create(writers, path), grid);
            }
          });
    }
  }

  /**
   * Collective. Writes ParaView's index of a time series, whose files lie beside it and have the
   * times 0, 1, 2 and so on.
   */
  public static void writeSeries(Communicator communicator, Path path, List<String> names) {
    SharedFile.writeText(
        communicator,
        path,
        IntStream.range(0, names.size())
            .mapToObj(
                step ->
                    "<DataSet timestep=\"%s\" file=\"%s\"/>\n"
                        .formatted(step, escape(names.get(step))))
            .collect(Collectors.joining("", opening("Collection"), "</Collection>\n</VTKFile>\n")));
  }

  private static void writePieces(
      Staging staging, Communicator communicator, Communicator alone, Path path, VtkPiece grid) {
    String stem = path.getFileName().toString().replaceFirst("\\.[^.]*$", "");
    communicator.agree(
        () -> {
          if (grid.cells() > 0) {
            Path piece = path.resolveSibling(pieceName(stem, communicator.rank()));
            writeGrid(alone, staging.create(alone, piece), grid);
          }
        });
    StringBuilder xml = new StringBuilder(opening("PUnstructuredGrid"));
    xml.append(
        sections(
            "P",
            grid.arrays().stream().filter(array -> !array.section().equals("Cells")).toList(),
            index -> ""));
    long[] cells = communicator.allGather(grid.cells());
    for (int rank = 0; rank < cells.length; rank++) {
      if (cells[rank] > 0) {
        xml.append("<Piece Source=\"").append(escape(pieceName(stem, rank))).append("\"/>\n");
      }
    }
    staging.create(communicator, path).appendOnce(xml + "</PUnstructuredGrid>\n</VTKFile>\n");
  }

  private static String pieceName(String stem, int rank) {
    return stem + "_" + rank + ".vtu";
  }

  /** The arrays follow the XML as raw bytes, each after its length. */
  private static void writeGrid(Communicator communicator, SharedFile file, VtkPiece grid) {
    List<VtkArray> arrays = grid.arrays();
    long[] lengths = arrays.stream().mapToLong(VtkArray::bytes).toArray();
    communicator.allReduce(lengths, Reduction.SUM);
    String xml =
        opening("UnstructuredGrid")
            + "<Piece NumberOfPoints=\""
            + communicator.sum(grid.points())
            + "\" NumberOfCells=\""
            + communicator.sum(grid.cells())
            + "\">\n"
            + sections(
                "",
                arrays,
                index ->
                    " format=\"appended\" offset=\""
                        + (Arrays.stream(lengths, 0, index).sum() + (long) Long.BYTES * index)
                        + "\"")
            + "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";

    file.appendOnce(xml);
    for (int index = 0; index < arrays.size(); index++) {
      ByteBuffer length =
          ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(0, lengths[index]);
      file.append(communicator.isRoot() ? List.of(length) : List.of());
      file.append(arrays.get(index).blocks());
    }
    file.appendOnce("\n</AppendedData>\n</VTKFile>\n");
  }

  private static String opening(String type) {
    return "<?xml version=\"1.0\"?>\n<VTKFile type=\""
        + type
        + "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<"
        + type
        + ">\n";
  }

  /** Declares the arrays, section by section. */
  private static String sections(
      String prefix, List<VtkArray> arrays, IntFunction<String> location) {
    StringBuilder xml = new StringBuilder();
    for (String section : arrays.stream().map(VtkArray::section).distinct().toList()) {
      xml.append('<').append(prefix).append(section).append(">\n");
      for (int index = 0; index < arrays.size(); index++) {
        if (arrays.get(index).section().equals(section)) {
          xml.append('<')
              .append(prefix)
              .append("DataArray ")
              .append(arrays.get(index).attributes())
              .append(location.apply(index))
              .append("/>\n");
        }
      }
      xml.append("</").append(prefix).append(section).append(">\n");
    }
    return xml.toString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
  }
}
