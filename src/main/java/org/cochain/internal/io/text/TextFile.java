package org.cochain.internal.io.text;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;

/** Small text files that one process reads or writes whole. */
public final class TextFile {
  private TextFile() {}

  /** The file may begin with a byte order mark. */
  public static String read(Path path) {
    try {
      byte[] bytes = Files.readAllBytes(path);
      boolean isWide = bytes.length >= 2 && bytes[0] + bytes[1] == (byte) 0xFE + (byte) 0xFF;
      return new String(bytes, isWide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
          .replaceFirst("^\uFEFF", "");
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  /** The file appears whole or not at all, in a folder that is made if need be. */
  public static void write(Path path, String text) {
    Communicator alone = ThreadEngine.single();
    SharedFile.createFolder(alone, Objects.requireNonNullElse(path.getParent(), Path.of(".")));
    SharedFile.writeText(alone, path, text);
  }
}
