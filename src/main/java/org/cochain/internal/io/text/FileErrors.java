package org.cochain.internal.io.text;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.cochain.internal.comm.BadInputException;

/** Words the failures of file access for a user. */
final class FileErrors {
  private FileErrors() {}

  /** For example "cannot read a.mtx: no such file". */
  static BadInputException cannot(String verb, Path path, IOException cause) {
    return new BadInputException("cannot %s %s: %s", verb, path, reason(cause));
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (cause instanceof EOFException || cause instanceof ZipException) {
      return "its gzip data are truncated or damaged";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage());
  }
}
