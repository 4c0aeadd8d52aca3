package org.cochain.internal.cli.scale;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.io.text.TextFile;

/**
 * The files of a study. A run is finished once its result is there, which appears whole or not at
 * all.
 */
public record StudyFolder(Path folder) {
  /** Raise it when study.json changes so that older releases would misread it. */
  private static final int FORMAT = 1;

  private static final Gson JSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().serializeNulls().create();

  public void save(Study study) {
    if (Files.exists(plan()) && load().equals(study)) {
      return;
    }
    JsonObject stored = new JsonObject();
    stored.addProperty("format", FORMAT);
    stored.add("study", JSON.toJsonTree(study));
    TextFile.write(plan(), JSON.toJson(stored) + "\n");
  }

  public Study load() {
    if (!Files.exists(plan())) {
      throw new BadInputException(
          "%s holds no study: describe one, as in 'cochain scale --ranks 1,2 --mesh cube:32 --out"
              + " %s'",
          folder, folder);
    }
    return read(
        plan(),
        stored -> {
          int format = stored.get("format").getAsInt();
          if (format != FORMAT) {
            throw new BadInputException(
                "%s has the format %d, but this release reads %d", plan(), format, FORMAT);
          }
          return complete(JSON.fromJson(stored.get("study"), Study.class));
        });
  }

  /** The parser leaves null whatever the file lacks. */
  private static Study complete(Study study) {
    Stream.of(study.kind(), study.engine(), study.hostfile(), study.directory())
        .forEach(Objects::requireNonNull);
    for (Study.Run run : study.runs()) {
      Stream.of(run.name(), run.series(), run.input(), run.preconditioner())
          .forEach(Objects::requireNonNull);
      run.arguments().forEach(Objects::requireNonNull);
    }
    return study;
  }

  Optional<Measurement> measurement(Study.Run run) {
    return Optional.of(result(run))
        .filter(Files::exists)
        .map(file -> read(file, facts -> Measurement.of(run, facts)));
  }

  private static <T> T read(Path file, Function<JsonObject, T> reader) {
    String text = TextFile.read(file);
    try {
      return reader.apply(JsonParser.parseString(text).getAsJsonObject());
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadInputException(
          "%s is damaged, or was not written by scale: remove it, or use another --out", file);
    }
  }

  private Path plan() {
    return folder.resolve("study.json");
  }

  Path runs() {
    return folder.resolve("runs");
  }

  Path result(Study.Run run) {
    return runs().resolve(run.name() + ".json");
  }

  Path log(Study.Run run) {
    return runs().resolve(run.name() + ".log");
  }

  Path scripts() {
    return folder.resolve("slurm");
  }

  public Path reportPath() {
    return folder.resolve("report.html");
  }

  public void report(Results results) {
    TextFile.write(folder.resolve("results.csv"), results.csv());
    TextFile.write(folder.resolve("results.json"), JSON.toJson(results.facts()) + "\n");
    List<Figures.Section> sections = new Figures(results).sections();
    TextFile.write(reportPath(), HtmlReport.of(results, sections));
    Path plots = folder.resolve("plots");
    for (Figures.Section section : sections) {
      section.charts().forEach((name, svg) -> TextFile.write(plots.resolve(name + ".svg"), svg));
    }
  }
}
