package org.cochain.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.DiscreteField;

/** Writes a finite element function in VTK's XML formats for unstructured grids. */
public final class VtkFile {
  private VtkFile() {}

  /** Collective. One {@code .vtu} file, to which every rank contributes. */
  public static void writeSingle(Path path, DiscreteField field) {
    write(field.space().mesh().communicator(), path, VtkGrid.shareOfWhole(field));
  }

  /** Collective. A {@code .pvtu} index, and beside it a {@code .vtu} for each rank with cells. */
  public static void writePieces(Path path, DiscreteField field) {
    Communicator communicator = field.space().mesh().communicator();
    String stem = path.getFileName().toString().replaceFirst("\\.[^.]*$", "");
    VtkGrid grid = VtkGrid.piece(field);
    try (Communicator alone = communicator.split(communicator.rank())) {
      communicator.agree(
          () -> {
            if (grid.cells() > 0) {
              write(alone, path.resolveSibling(pieceName(stem, communicator.rank())), grid);
            }
          });
    }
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
    SharedFile.writeText(communicator, path, xml + "</PUnstructuredGrid>\n</VTKFile>\n");
  }

  private static String pieceName(String stem, int rank) {
    return stem + "_" + rank + ".vtu";
  }

  /** The arrays follow the XML as raw bytes, each after its length. */
  private static void write(Communicator communicator, Path path, VtkGrid grid) {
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
    SharedFile.write(
        communicator,
        path,
        file -> {
          file.appendOnce(xml);
          for (int index = 0; index < arrays.size(); index++) {
            ByteBuffer length =
                ByteBuffer.allocate(Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(0, lengths[index]);
            file.append(communicator.isRoot() ? List.of(length) : List.of());
            file.append(arrays.get(index).blocks());
          }
          file.appendOnce("\n</AppendedData>\n</VTKFile>\n");
        });
  }

  private static String opening(String type) {
    return "<?xml version=\"1.0\"?>\n<VTKFile type=\""
        + type
        + "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<"
        + type
        + ">\n";
  }

  /** Declares the arrays, of which those of one section are consecutive. */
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
