package org.cochain;

import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.OutOfMemory;
import org.cochain.internal.comm.Remedy;

/**
 * Raises and reads failures as the library does, for code that stands between it and a user, such
 * as a command line or a binding for another language. Nothing here is collective.
 */
public final class Failures {
  private Failures() {}

  /**
   * Returns an exception that counts as bad input, to be thrown on all ranks alike or inside {@link
   * Ranks#agree}. It formats as {@link String#format} does, in no locale.
   */
  public static IllegalArgumentException badInput(String format, Object... arguments) {
    return new BadInputException(format, arguments);
  }

  /**
   * Returns whether this is bad input, which all ranks get together and can go on from. Any other
   * failure may have reached one rank alone, while the others wait for it.
   */
  public static boolean isBadInput(Throwable failure) {
    return failure instanceof BadInputException;
  }

  /**
   * Returns a line for the user: the fault in the input, advice if memory ran out, or else the
   * exception and where it arose.
   *
   * @param terms your own words for the settings that messages name as remedies, by the words that
   *     Java callers see, such as {@code Krylov.MINRES}. A setting without an entry keeps those
   */
  public static String describe(Throwable failure, Map<String, String> terms) {
    if (failure instanceof OutOfMemoryError outOfMemory) {
      return OutOfMemory.advice(outOfMemory);
    }
    if (!isBadInput(failure)) {
      StackTraceElement[] trace = failure.getStackTrace();
      return failure + (trace.length == 0 ? "" : " at " + trace[0]);
    }
    String message = String.valueOf(failure.getMessage());
    for (Remedy remedy : Remedy.values()) {
      String inJava = remedy.toString();
      message = message.replace(inJava, terms.getOrDefault(inJava, inJava));
    }
    return message;
  }
}
