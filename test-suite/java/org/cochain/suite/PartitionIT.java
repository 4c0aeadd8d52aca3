package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.mesh.CellNumbersFile;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.PartitionQuality;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The partitioners against METIS's own program, and the files that they share. */
class PartitionIT {
  @TempDir Path folder;

  /** Writes the cells as METIS's programs read them. */
  private void writeMetisMesh(String name) {
    MeshSource source = Fixtures.source(ThreadEngine.single(), name);
    Cells cells = source.piece().cells();
    String[] lines = new String[cells.size()];
    long[] places = source.places().indices();
    for (int cell = 0; cell < lines.length; cell++) {
      lines[(int) places[cell]] =
          IntStream.of(cells.nodes(cell))
              .mapToObj(node -> Integer.toString(node + 1))
              .collect(Collectors.joining(" "));
    }
    Fixtures.write(folder, "cells", lines.length + "\n" + String.join("\n", lines) + "\n");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {Fixtures.COIL, "corpus/gmsh/cpw_lumped_0.msh"})
  void cutsAreCloseToThoseOfMpmetis(String name) {
    Prerequisites.program("mpmetis", "metis");
    String mesh = name.startsWith("corpus") ? Prerequisites.shared(name).toString() : name;
    writeMetisMesh(mesh);
    for (int parts : new int[] {2, 3, 7, 16, 64}) {
      String report =
          Programs.run(folder, "mpmetis", "-ncommon=3", "cells", parts).succeeded().out();
      long theirs = Long.parseLong(report.replaceAll("(?s).*Edgecut: (\\d+).*", "$1"));
      ThreadEngine.run(
          2,
          world -> {
            MeshSource source = Fixtures.source(world, mesh);
            long[] ones = LongStream.generate(() -> 1).limit(source.sequence().length).toArray();
            int[] fromFile =
                CellNumbersFile.read(folder.resolve("cells.epart." + parts), source, "a part");
            assertThat(PartitionQuality.of(source.piece(), ones, fromFile, parts).cut())
                .isEqualTo(theirs);
            for (Partitioner method : List.of(Partitioner.GRAPH, Partitioner.METIS)) {
              PartitionQuality ours =
                  PartitionQuality.of(
                      source.piece(), ones, method.partition(source.piece(), parts), parts);
              assertThat((double) ours.cut())
                  .as("%s, %d parts", method, parts)
                  .isLessThanOrEqualTo(1.3 * theirs);
              assertThat(ours.imbalance()).isLessThanOrEqualTo(0.03);
            }
          });
    }
  }

  @Test
  void aMissingMetisIsNamed() {
    Programs.Result result =
        Programs.run(
            folder,
            "env",
            "COCHAIN_METIS_LIBRARY=" + folder.resolve("gone.so"),
            Programs.LAUNCHER,
            "partition",
            "--mesh",
            "cube:2",
            "--partition",
            "metis");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("gone.so", "libmetis5").hasLineCount(1);
  }

  @Tag("slow")
  @Test
  void mpiRanksWriteWhatThreadsDoAndParaViewShowsEveryShape() {
    Programs.requireMpi();
    Path mesh = Programs.ROOT.resolve(Fixtures.MIXED);
    for (String engine : List.of("threads", "mpi")) {
      Programs.run(
              folder,
              Programs.LAUNCHER,
              "--engine",
              engine,
              "--ranks",
              engine.length(),
              "partition",
              "--mesh",
              mesh,
              "--parts",
              5,
              "--out",
              engine,
              "--vtk",
              "parts.vtu")
          .succeeded();
    }
    assertThat(folder.resolve("mpi")).hasSameTextualContentAs(folder.resolve("threads"));
    JsonObject grid = Programs.readVtk(folder, "parts.vtu");
    assertThat(grid.get("cells").getAsInt()).isEqualTo(338);
    assertThat(grid.get("size").getAsDouble()).isCloseTo(3, within(1e-10));
    assertThat(grid.get("part")).hasToString("[0.0,4.0]");
  }
}
