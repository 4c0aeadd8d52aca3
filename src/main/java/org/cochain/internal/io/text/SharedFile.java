package org.cochain.internal.io.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;

/**
 * One output file that all ranks write at once, each at its own offsets. Its {@link Staging} makes
 * it appear whole or not at all.
 */
public final class SharedFile {
  private static final int BLOCK_LENGTH = 1 << 20;

  private final Communicator communicator;
  private final Path path;
  private final Path temporary;
  private long size;

  private interface FileAction {
    void run() throws IOException;
  }

  SharedFile(Communicator communicator, Path path, Path temporary) {
    this.communicator = communicator;
    this.path = path;
    this.temporary = temporary;
  }

  /** Collective. Fails now if the file could not be written later, and leaves no trace. */
  public static void requireWritable(Communicator communicator, Path path) {
    if (!isStream(communicator, path)) {
      Staging.attempt(staging -> staging.create(communicator, path));
    }
  }

  /** Collective. Writes the first rank's text, also to a pipe or a terminal. */
  public static void writeText(Communicator communicator, Path path, String text) {
    if (isStream(communicator, path)) {
      agree(
          communicator,
          path,
          communicator.isRoot(),
          () -> Files.writeString(path, text, StandardOpenOption.APPEND));
    } else {
      write(communicator, path, file -> file.appendOnce(text));
    }
  }

  /** Collective. Replaces the file by what {@code content} appends. */
  public static void write(Communicator communicator, Path path, Consumer<SharedFile> content) {
    Staging.publish(communicator, staging -> content.accept(staging.create(communicator, path)));
  }

  /** Collective. Makes a folder for output, and any above it, if they are missing. */
  public static void createFolder(Communicator communicator, Path folder) {
    agree(
        communicator,
        folder,
        communicator.isRoot(),
        () -> {
          if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException("cannot write into %s: it is not a folder", folder);
          }
          Files.createDirectories(folder.toFile().getCanonicalFile().toPath());
        });
  }

  private static ByteBuffer encode(String text) {
    return ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Collective. Appends the first rank's text. */
  public void appendOnce(String text) {
    append(communicator.isRoot() ? List.of(encode(text)) : List.of());
  }

  /** Collective. Appends the text that each rank gives for each of its items, in rank order. */
  public void appendLines(int count, ObjIntConsumer<StringBuilder> appendItem) {
    List<ByteBuffer> blocks = new ArrayList<>();
    for (int item = 0; item < count; ) {
      StringBuilder text = new StringBuilder();
      while (item < count && text.length() < BLOCK_LENGTH) {
        appendItem.accept(text, item++);
      }
      blocks.add(encode(text.toString()));
    }
    append(blocks);
  }

  /** Collective. Appends the blocks of all ranks, in rank order. */
  public void append(List<ByteBuffer> blocks) {
    long length = blocks.stream().mapToLong(ByteBuffer::remaining).sum();
    long start = size + communicator.sumBefore(length);
    size += communicator.sum(length);
    agree(
        communicator,
        path,
        !blocks.isEmpty(),
        () -> {
          try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
            channel.position(start);
            for (ByteBuffer block : blocks) {
              while (block.hasRemaining()) {
                channel.write(block);
              }
            }
          }
        });
  }

  private static boolean isStream(Communicator communicator, Path path) {
    return communicator.any(
        communicator.isRoot()
            && Files.exists(path)
            && !Files.isRegularFile(path)
            && !Files.isDirectory(path));
  }

  private static void agree(
      Communicator communicator, Path path, boolean takesPart, FileAction action) {
    communicator.agree(
        () -> {
          try {
            if (takesPart) {
              action.run();
            }
          } catch (IOException e) {
            throw FileErrors.cannot("write", path, e);
          }
        });
  }
}
