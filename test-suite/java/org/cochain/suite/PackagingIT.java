package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipFile;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs as a user does, from a git URL and from the archive, away from the checkout. */
@Tag("slow")
class PackagingIT {
  @TempDir static Path folder;
  private static Path clone;
  private static String repository;

  @BeforeAll
  static void installFromGit() throws IOException {
    Prerequisites.program("git", "git");
    Prerequisites.program("mvn", "maven");
    // The working files, and not the last commit, are under test.
    List<Object> git =
        List.of(
            "git",
            "--git-dir",
            folder.resolve("origin.git"),
            "--work-tree",
            Programs.ROOT,
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@localhost",
            "-c",
            "commit.gpgsign=false");
    Programs.run(folder, "git", "init", "--quiet", "--bare", "origin.git").succeeded();
    Programs.run(folder, git, "add", "--all").succeeded();
    Programs.run(folder, git, "commit", "--quiet", "--message", "Test").succeeded();
    clone = folder.resolve("clone");
    Programs.run(folder, "git", "clone", "--quiet", folder.resolve("origin.git").toUri(), clone)
        .succeeded();
    repository =
        "-Dmaven.repo.local=" + withoutCochain(Path.of(System.getProperty("localRepository")));
    Programs.run(
            clone,
            "mvn",
            "-B",
            "-q",
            repository,
            "-Dquick",
            "-Dmaven.test.skip",
            "-Pdistribution",
            "install")
        .succeeded();
  }

  /**
   * A local repository of links to the user's, so that nothing is installed there or fetched twice.
   */
  private static Path withoutCochain(Path users) throws IOException {
    Path own = folder.resolve("repository");
    for (String level : List.of("", "org")) {
      Files.createDirectories(own.resolve(level));
      for (File entry : users.resolve(level).toFile().listFiles()) {
        if (!entry.getName().equals(level.isEmpty() ? "org" : "cochain")) {
          Files.createSymbolicLink(own.resolve(level).resolve(entry.getName()), entry.toPath());
        }
      }
    }
    return own;
  }

  @Test
  void theLibraryComesWithSourcesAndJavadocOfTheExportedPackages() throws IOException {
    Path installed = folder.resolve("repository/org/cochain/cochain/0.1.0");
    try (ZipFile sources = new ZipFile(installed.resolve("cochain-0.1.0-sources.jar").toFile());
        ZipFile javadoc = new ZipFile(installed.resolve("cochain-0.1.0-javadoc.jar").toFile())) {
      assertThat(sources.getEntry("org/cochain/Solver.java")).isNotNull();
      assertThat(javadoc.stream().map(entry -> entry.getName()))
          .anyMatch(name -> name.endsWith("org/cochain/Solver.html"))
          .noneMatch(name -> name.contains("internal"));
    }
  }

  @Test
  void aMavenProjectLinksItBesideEjmlAndCommonsMath() {
    Path project = clone.resolve("examples/java");
    Programs.run(project, "mvn", "-B", "-q", repository, "compile").succeeded();
    assertThat(project.resolve("target/dependency").toFile().list())
        .noneMatch(jar -> jar.matches("(picocli|gson).*"));
    for (String example : List.of("example.WithEjml", "example.WithCommonsMath")) {
      Programs.run(project, Programs.JAVA, "-cp", "target/classes:target/dependency/*", example)
          .succeeded()
          .hasSolves(1, 20, 1e-8);
    }
  }

  private static Path unpack(String name) throws IOException {
    Path place = Files.createDirectory(folder.resolve(name));
    Programs.run(place, "tar", "xzf", clone.resolve("target/cochain-0.1.0.tar.gz")).succeeded();
    return place.resolve("cochain-0.1.0");
  }

  @Test
  void theArchiveRunsFromAnywhereAndStaysUnchanged() throws IOException {
    Path home = unpack("my programs");
    Path link = Files.createSymbolicLink(folder.resolve("cochain"), home.resolve("bin/cochain"));
    String before = Programs.run(folder, "find", home).out();
    Programs.Result result =
        Programs.run(
                folder,
                "env",
                "XDG_CACHE_HOME=" + folder.resolve("cache"),
                link,
                "solve",
                "--mesh",
                home.resolve(Fixtures.COIL),
                "--alpha",
                "core=1e-3",
                "--solution",
                "coil.vtu")
            .succeeded();
    assertThat(result.out()).contains("Hiptmair-Xu", "converged after");
    assertThat(result.err()).isEmpty();
    assertThat(folder.resolve("coil.vtu")).isNotEmptyFile();
    assertThat(Programs.run(folder, "find", home).out()).isEqualTo(before);
  }

  @Test
  void theArchiveRunsOnMpiWithoutACacheAndBuildsTheCLibrary() throws IOException {
    Programs.requireMpi();
    Prerequisites.program("cmake", "cmake");
    Prerequisites.program("mpicc", "libopenmpi-dev");
    Prerequisites.program("pkg-config", "pkg-config");
    Path home = unpack("cluster");
    assertThat(
            Programs.run(
                    folder,
                    "env",
                    "XDG_CACHE_HOME=/dev/null",
                    home.resolve("bin/cochain"),
                    "--engine",
                    "mpi",
                    "--ranks",
                    2,
                    "solve",
                    "--mesh",
                    "cube:4")
                .succeeded()
                .out())
        .contains("on 2 ranks (mpi)", "converged after");
    Programs.run(
            folder,
            "cmake",
            "-S",
            home.resolve("share/cochain/c"),
            "-B",
            "build",
            "-DCMAKE_INSTALL_PREFIX=" + home,
            "-DCMAKE_INSTALL_LIBDIR=lib")
        .succeeded();
    Programs.run(folder, "cmake", "--build", "build", "--target", "install").succeeded();
    Programs.run(
            home,
            "sh",
            "-ec",
            "mpicc examples/c/maxwell.c $(PKG_CONFIG_PATH=$PWD/lib/pkgconfig pkg-config --cflags"
                + " --libs cochain); mpirun -np 1 ./a.out")
        .succeeded()
        .hasSolves(2, 30, 1e-12);
  }
}
