package org.cochain.internal.cli.scale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.cli.launch.Launcher;

/**
 * The runs that make up a study.
 *
 * @param hostfile empty for none
 * @param directory where the runs start, and so where their relative paths do
 */
public record Study(Kind kind, String engine, String hostfile, String directory, List<Run> runs) {
  /** What is held fixed as the ranks grow. */
  public enum Kind {
    /** The whole size. */
    STRONG,
    /** The size on each rank. */
    WEAK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One solve.
   *
   * @param name that of its files, which changes whenever its result could
   * @param series what it shares with the runs that it is compared to
   * @param arguments the command {@code solve} with its options
   */
  public record Run(
      String name,
      String series,
      String input,
      String preconditioner,
      int ranks,
      List<String> arguments) {}

  /** The words that start a run on the hosts of a file, whose name is empty for none. */
  List<String> command(Run run, String hosts, Path result) {
    List<String> words = new ArrayList<>(List.of(Launcher.path()));
    words.addAll(hosts.isEmpty() ? List.of() : List.of("--hostfile", hosts));
    words.addAll(List.of("--engine", engine, "--ranks", Integer.toString(run.ranks)));
    words.addAll(run.arguments);
    words.addAll(List.of("--json", result.toAbsolutePath().toString()));
    return words;
  }
}
