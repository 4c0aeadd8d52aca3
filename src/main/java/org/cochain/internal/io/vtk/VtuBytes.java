package org.cochain.internal.io.vtk;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.cochain.internal.io.text.ByteCursor;

/**
 * The bytes of a binary array in a VTK XML file, raw or in base64. A header comes first. For plain
 * data it is the number of bytes. For compressed data it is the number of blocks, the size of a
 * full block and of the last, and the compressed size of each.
 */
final class VtuBytes {
  private static final String DIGITS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final int[] VALUE_OF_DIGIT =
      IntStream.range(0, 256).map(DIGITS::indexOf).toArray();
  private static final int BITS_PER_DIGIT = 6;

  private final VtuArray array;
  private final ByteCursor in;
  private final boolean isBase64;
  private final boolean isBigEndian;
  private final boolean isCompressed;
  private final int countWidth;
  private final LongArrayList packedSizes = new LongArrayList();
  private ByteBuffer block = ByteBuffer.allocate(0);
  private int nextBlock;
  private int bits;
  private int bitCount;

  VtuBytes(VtuArray array, ByteCursor in, boolean isBase64) {
    this.array = array;
    this.in = in;
    this.isBase64 = isBase64;
    String compressor = array.header().get("compressor", "");
    isCompressed = !compressor.isEmpty();
    if (isCompressed && !compressor.equals("vtkZLibDataCompressor")) {
      throw array.error(
          "it is packed by " + compressor + "; save the file with zlib or without compression");
    }
    isBigEndian = array.header().get("byte_order", "").equals("BigEndian");
    countWidth = array.header().get("header_type", "").endsWith("64") ? Long.BYTES : Integer.BYTES;
  }

  /** Reads the counts, and moves to the first of some bytes. */
  void seek(long from, long to) {
    long count = count();
    if (!isCompressed) {
      if (count < to) {
        throw array.endedEarly();
      }
      skipStored(from);
      return;
    }
    long blockSize = Math.max(1, count());
    count();
    for (long index = 0; index < count; index++) {
      packedSizes.add(count());
    }
    for (; nextBlock < Math.min(count, from / blockSize); nextBlock++) {
      skipStored(packedSizes.getLong(nextBlock));
    }
    for (long skipped = 0; skipped < from % blockSize; skipped++) {
      unpacked();
    }
  }

  /** The bits of the next value. */
  long next(int width) {
    return word(width, isCompressed);
  }

  private long count() {
    long count = word(countWidth, false);
    if (count < 0) {
      throw array.error("its data are damaged");
    }
    return count;
  }

  private long word(int width, boolean isPacked) {
    long word = 0;
    for (int i = 0; i < width; i++) {
      long value = isPacked ? unpacked() : stored();
      word |= value << (Byte.SIZE * (isBigEndian ? width - 1 - i : i));
    }
    return word;
  }

  private int unpacked() {
    while (!block.hasRemaining()) {
      if (nextBlock == packedSizes.size()) {
        throw array.endedEarly();
      }
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      for (long left = packedSizes.getLong(nextBlock++); left > 0; left--) {
        packed.write(stored());
      }
      try (InputStream plain =
          new InflaterInputStream(new ByteArrayInputStream(packed.toByteArray()))) {
        block = ByteBuffer.wrap(plain.readAllBytes());
      } catch (IOException e) {
        throw array.error("its compressed data are damaged");
      }
    }
    return block.get() & 0xFF;
  }

  private void skipStored(long count) {
    if (isBase64) {
      for (long left = count; left > 0; left--) {
        stored();
      }
    } else {
      in.skip(count);
    }
  }

  /** Writers encode the counts apart from the data or with them, so padding may come in between. */
  private int stored() {
    if (!isBase64) {
      return nextInFile();
    }
    while (bitCount < Byte.SIZE) {
      int digit = nextInFile();
      if (VALUE_OF_DIGIT[digit] >= 0) {
        bits = (bits << BITS_PER_DIGIT) | VALUE_OF_DIGIT[digit];
        bitCount += BITS_PER_DIGIT;
      } else if (digit == '=') {
        bitCount = 0;
      } else if (digit > ' ') {
        throw digit == '<' ? array.endedEarly() : array.error("its data are not in base64");
      }
    }
    bitCount -= Byte.SIZE;
    return (bits >> bitCount) & 0xFF;
  }

  private int nextInFile() {
    int value = in.next();
    if (value < 0) {
      throw array.endedEarly();
    }
    return value;
  }
}
