package org.cochain.internal.comm;

import java.util.Locale;

/**
 * A fault in what the user supplied, told in one line that names the cause and the place. Throw it
 * on all ranks alike, or inside {@link Communicator#agree}.
 */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Formats as {@link String#format} does, in no locale. */
  public BadInputException(String format, Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }
}
