package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Skips a test whose tool or data is absent, or fails it under {@code -Dcochain.requireAll}. */
public final class Prerequisites {
  private Prerequisites() {}

  public static void require(boolean isPresent, String what) {
    if (Boolean.getBoolean("cochain.requireAll")) {
      assertThat(isPresent).as("this run requires " + what).isTrue();
    }
    assumeTrue(isPresent, "skipped for lack of " + what);
  }

  /** A file of the material that is kept beside the project, such as other projects' meshes. */
  public static Path shared(String name) {
    Path folder = Path.of("..", "shared").toAbsolutePath().normalize();
    require(Files.isDirectory(folder.resolve("corpus")), "the corpus in ../shared");
    return folder.resolve(name);
  }

  public static void program(String name, String debianPackage) {
    boolean isOnPath =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
    require(isOnPath, name + " (Debian: " + debianPackage + ")");
  }
}
