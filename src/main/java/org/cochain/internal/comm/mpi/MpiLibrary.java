package org.cochain.internal.comm.mpi;

import com.sun.jna.Function;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;

/** Finds the MPI library that this process is to use. */
final class MpiLibrary {
  private static final String VARIABLE = "COCHAIN_MPI_LIBRARY";
  private static final List<String> OPEN_MPI = List.of("libmpi.so.40");
  private static final List<String> MPICH = List.of("libmpich.so.12", "libmpi.so.12");
  private static final Pattern MAPPED = Pattern.compile(" (/.*/libmpi(ch)?\\.so[.0-9]*)$");

  private MpiLibrary() {}

  static NativeLibrary open(List<String> candidates) {
    FunctionMapper cNames = (library, method) -> cName(method.getName());
    UnsatisfiedLinkError failure = null;
    for (String name : candidates) {
      try {
        leaveSignalsToTheJvm();
        NativeLibrary library =
            NativeLibrary.getInstance(name, Map.of(Library.OPTION_FUNCTION_MAPPER, cNames));
        library.getFunction("MPI_Iallreduce");
        return library;
      } catch (UnsatisfiedLinkError e) {
        failure = e;
      }
    }
    BadInputException missing =
        new BadInputException(
            "cannot load Open MPI or MPICH from %s: install one (Debian: openmpi-bin"
                + " libopenmpi-dev, or mpich), or set %s to the path of its libmpi",
            String.join(" or ", candidates), VARIABLE);
    missing.initCause(failure);
    throw missing;
  }

  /**
   * The libraries to try: the one that the user names or the process has loaded, or else all known
   * ones, beginning with the MPI whose mpirun started the job.
   */
  static List<String> candidates() {
    Optional<String> known =
        Optional.ofNullable(System.getenv(VARIABLE))
            .filter(name -> !name.isEmpty())
            .or(MpiLibrary::inProcess);
    if (known.isPresent() || !Platform.isLinux()) {
      return List.of(known.orElse("mpi"));
    }
    boolean isPmi =
        System.getenv("PMI_SIZE") != null && System.getenv("OMPI_COMM_WORLD_SIZE") == null;
    return (isPmi ? Stream.of(MPICH, OPEN_MPI) : Stream.of(OPEN_MPI, MPICH))
        .flatMap(List::stream)
        .toList();
  }

  private static Optional<String> inProcess() {
    try {
      return Files.readAllLines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1).stream()
          .filter(line -> line.contains("/libmpi"))
          .map(MAPPED::matcher)
          .filter(Matcher::find)
          .map(mapped -> mapped.group(1))
          .findFirst();
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  static Abi abiOf(NativeLibrary library) {
    try {
      library.getGlobalVariableAddress("ompi_mpi_comm_world");
    } catch (UnsatisfiedLinkError notOpenMpi) {
      return Abi.mpich();
    }
    return Abi.openMpi();
  }

  /** The JVM raises SIGSEGV in normal running; these network libraries would call it a crash. */
  private static void leaveSignalsToTheJvm() {
    Function setenv = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("setenv");
    Map.of("UCX_ERROR_SIGNALS", "", "IPATH_NO_BACKTRACE", "1", "HFI_NO_BACKTRACE", "1")
        .forEach((name, value) -> setenv.invokeInt(new Object[] {name, value, 0}));
  }

  /** Turns {@code commRank} into {@code MPI_Comm_rank}. */
  private static String cName(String method) {
    String snake =
        method
            .replace("finalise", "finalize")
            .replaceAll("([A-Z])", "_$1")
            .toLowerCase(Locale.ROOT);
    return "MPI_" + Character.toUpperCase(snake.charAt(0)) + snake.substring(1);
  }
}
