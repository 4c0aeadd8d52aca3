package org.cochain.internal.cli.option;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.cochain.OutputFiles;
import org.cochain.Ranks;
import org.cochain.internal.cli.report.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names the file of a command's JSON report. Its methods are collective. */
public final class JsonOption {
  @Option(names = "--json", paramLabel = "FILE", description = "Writes the results as JSON.")
  private @Nullable Path file;

  public void requireWritable(Ranks ranks) {
    if (file != null) {
      OutputFiles.requireWritable(ranks, file);
    }
  }

  /** The facts are gathered only if they are wanted. */
  public void write(Ranks ranks, Supplier<Map<String, Object>> facts) {
    if (file != null) {
      OutputFiles.writeText(ranks, file, Json.of(facts.get()));
    }
  }
}
