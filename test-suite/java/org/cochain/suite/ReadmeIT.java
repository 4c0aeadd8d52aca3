package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Does what the README says, word for word. */
class ReadmeIT {
  @TempDir Path folder;

  private static String firstBlock(String language) {
    Matcher block =
        Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
            .matcher(Programs.read(Programs.ROOT.resolve("README.md")));
    assertThat(block.find()).isTrue();
    return block.group(1);
  }

  @BeforeEach
  void linkTheCheckout() throws IOException {
    for (String name : List.of("mpi-launch", "partitions")) {
      Files.createSymbolicLink(folder.resolve(name), Programs.ROOT.resolve(name));
    }
  }

  @Test
  void theFirstCommandSolves() {
    Programs.Result result = Programs.run(folder, "bash", "-c", firstBlock("sh")).succeeded();
    assertThat(result.out()).contains("Hiptmair-Xu", "converged after");
    assertThat(result.err()).isEmpty();
    assertThat(folder.resolve("coil.vtu")).isNotEmptyFile();
  }

  @Test
  void paraViewOpensWhatItWrites() {
    Programs.run(folder, "bash", "-c", firstBlock("sh")).succeeded();
    JsonObject grid = Programs.readVtk(folder, "coil.vtu");
    assertThat(grid.get("size").getAsDouble()).isCloseTo(1, within(1e-12));
    assertThat(grid.get("region")).hasToString("[1.0,3.0]");
    assertThat(grid.getAsJsonArray("curl_u").get(1).getAsDouble()).isPositive();
  }

  /** On the module path, so that only the exported packages are in reach. */
  @Test
  void theJavaExampleCompilesAndRuns() {
    Fixtures.write(folder, "Example.java", firstBlock("java"));
    String modules =
        Programs.ROOT.resolve("target/cochain.jar")
            + File.pathSeparator
            + Programs.ROOT.resolve("target/lib");
    Programs.Result result =
        Programs.run(
                folder,
                Programs.JAVA,
                "-p",
                modules,
                "--add-modules",
                "org.cochain",
                "Example.java")
            .succeeded();
    assertThat(result.out()).matches("CONVERGED after \\d+ iterations\\s*");
    assertThat(folder.resolve("coil.vtu")).isNotEmptyFile();
  }
}
