package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The adaptive loop as users run it. */
class AdaptIT {
  @TempDir Path folder;

  private JsonObject adapt(String engine, int ranks, Object... options) {
    Programs.run(
            folder,
            Programs.LAUNCHER,
            "--engine",
            engine,
            "--ranks",
            ranks,
            "adapt",
            "--json",
            "r.json",
            List.of(options))
        .succeeded();
    return Programs.json(folder.resolve("r.json"));
  }

  @Test
  void theTutorialRunsAndParaViewOpensItsSteps() throws IOException {
    for (String name : List.of("mpi-launch", "partitions")) {
      Files.createSymbolicLink(folder.resolve(name), Programs.ROOT.resolve(name));
    }
    Matcher block =
        Pattern.compile("```sh\n(mpi-launch.*?)```", Pattern.DOTALL)
            .matcher(Programs.read(Programs.ROOT.resolve("docs/adapt.md")));
    assertThat(block.find()).isTrue();
    Programs.run(folder, "bash", "-c", block.group(1)).succeeded();
    JsonObject first = Programs.readVtk(folder, "steps_000.vtu");
    JsonObject last = Programs.readVtk(folder, "plate.vtu");
    assertThat(last.get("size").getAsDouble())
        .isCloseTo(first.get("size").getAsDouble(), within(1e-12));
    assertThat(10 * last.getAsJsonArray("estimate").get(1).getAsDouble())
        .isPositive()
        .isLessThan(first.getAsJsonArray("estimate").get(1).getAsDouble());
  }

  @Tag("slow")
  @Test
  void mpiRanksMakeTheMeshOfOneThread() {
    Programs.requireMpi();
    Object[] options = {"--mesh", "fichera:1", "--problem", "hodge", "--unknowns", 5000};
    assertThat(adapt("mpi", 3, options).get("cells"))
        .isEqualTo(adapt("threads", 1, options).get("cells"));
  }

  @Tag("slow")
  @Test
  void aCurvedCylinderKeepsTheSlopeOfTheSecondOrder() {
    JsonObject report =
        adapt(
            "threads",
            2,
            "--mesh",
            Prerequisites.shared("corpus/gmsh/cylinder_tet.msh"),
            "--space",
            "grad",
            "--order",
            2,
            "--source",
            1,
            "--unknowns",
            30_000);
    assertThat(report.get("slope").getAsDouble()).isCloseTo(-2.0 / 3, within(0.1));
  }
}
