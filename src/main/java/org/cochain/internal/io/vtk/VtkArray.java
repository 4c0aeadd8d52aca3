package org.cochain.internal.io.vtk;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;

/** One rank's share of a data array in a VTK XML file. */
record VtkArray(String section, String name, String type, int components, List<ByteBuffer> blocks) {
  private static final int VALUES_PER_BLOCK = 1 << 17;

  /** Gives the components of one point or cell; there may be more than the array takes. */
  interface Tuples {
    double[] at(int index);
  }

  static VtkArray reals(String section, String name, int count, int components, Tuples tuples) {
    return new VtkArray(
        section,
        name,
        "Float64",
        components,
        encode(
            count,
            components * Double.BYTES,
            (block, index) -> {
              double[] tuple = tuples.at(index);
              for (int i = 0; i < components; i++) {
                block.putDouble(tuple[i]);
              }
            }));
  }

  static VtkArray scalars(String section, String name, double[] values) {
    return reals(section, name, values.length, 1, index -> new double[] {values[index]});
  }

  /** The points' positions, from their coordinates along two or three axes. */
  static VtkArray positions(List<double[]> axes) {
    double[] z = axes.size() == 3 ? axes.get(2) : new double[axes.get(0).length];
    return reals(
        "Points", "Points", z.length, 3, i -> new double[] {axes.get(0)[i], axes.get(1)[i], z[i]});
  }

  /**
   * Collective. A list for each cell, as one array of all values and one of where each list ends.
   */
  static List<VtkArray> lists(
      Communicator writers,
      String name,
      String endsName,
      int cells,
      IntFunction<LongStream> ofCell) {
    LongArrayList values = new LongArrayList();
    int[] ends = new int[cells];
    for (int cell = 0; cell < cells; cell++) {
      ofCell.apply(cell).forEach(values::add);
      ends[cell] = values.size();
    }
    long before = writers.sumBefore(values.size());
    return List.of(
        integers("Cells", name, values.size(), values::getLong),
        integers("Cells", endsName, cells, cell -> before + ends[cell]));
  }

  static VtkArray integers(String section, String name, int count, IntToLongFunction value) {
    return new VtkArray(
        section,
        name,
        "Int64",
        1,
        encode(count, Long.BYTES, (block, index) -> block.putLong(value.applyAsLong(index))));
  }

  static VtkArray bytes(String section, String name, int count, IntUnaryOperator value) {
    return new VtkArray(
        section,
        name,
        "UInt8",
        1,
        encode(count, 1, (block, index) -> block.put((byte) value.applyAsInt(index))));
  }

  private static List<ByteBuffer> encode(int count, int bytesEach, ObjIntConsumer<ByteBuffer> put) {
    List<ByteBuffer> blocks = new ArrayList<>();
    for (int index = 0; index < count; ) {
      ByteBuffer block =
          ByteBuffer.allocate(Math.min(VALUES_PER_BLOCK, count - index) * bytesEach)
              .order(ByteOrder.LITTLE_ENDIAN);
      while (block.hasRemaining()) {
        put.accept(block, index++);
      }
      blocks.add(block.flip());
    }
    return blocks;
  }

  long bytes() {
    return blocks.stream().mapToLong(ByteBuffer::limit).sum();
  }

  String attributes() {
    String count = components == 1 ? "" : " NumberOfComponents=\"" + components + "\"";
    return "type=\"" + type + "\" Name=\"" + name + "\"" + count;
  }
}
