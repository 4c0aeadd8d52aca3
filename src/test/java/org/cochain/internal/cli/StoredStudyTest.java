package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.cochain.internal.io.text.TextFile;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A study that a release has written must open in every later one. */
class StoredStudyTest {
  @TempDir Path folder;

  @BeforeEach
  void copyTheStudy() throws IOException {
    Path stored = Path.of("src/test/resources/study-format-1");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(stored.relativize(file)));
      }
    }
  }

  private Commands.Run collect() {
    return Commands.run(false, "scale --collect --out " + folder);
  }

  @Test
  void formatOneIsReportedAndLeftAsItWas() {
    String plan = TextFile.read(folder.resolve("study.json"));
    assertThat(collect().succeeded().out()).containsPattern("square:4 +jacobi +2 +25 +\\d+ ");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("strong scaling on threads", "<svg");
    assertThat(folder.resolve("study.json")).hasContent(plan);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "\"format\": 1;\"format\": 2;has the format 2",
        "\"series\";\"serie\";is damaged",
        "];;is damaged"
      })
  void aLaterOrDamagedPlanIsRefused(String old, String replacement, String message) {
    Fixtures.write(
        folder,
        "study.json",
        TextFile.read(folder.resolve("study.json"))
            .replace(old, Objects.toString(replacement, "")));
    Commands.Run run = collect();
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("study.json", message).hasLineCount(1);
  }
}
