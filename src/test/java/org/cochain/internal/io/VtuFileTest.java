package org.cochain.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.io.vtk.VtuFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.Polytope;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.system.VirtualSystem;
import org.cochain.internal.system.output.SolutionFile;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Vtu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VtuFileTest {
  private static final String CUBE = "0 0 0,1 0 0,1 1 0,0 1 0,0 0 1,1 0 1,1 1 1,0 1 1";
  private static final String FACES = "0 1 2 3,4 5 6 7,0 1 5 4,1 2 6 5,2 3 7 6,3 0 4 7";
  private static final String SQUARES = "0 0 0,1 0 0,1 1 0,0 1 0,2 0 0,2 1 0,1 0.5 0,2 0.5 0";

  @TempDir Path folder;

  /** The volume, and the numbers of the entities of each degree. */
  private static List<Double> figures(int ranks, Path file) {
    return ThreadEngine.call(
            ranks,
            world -> {
              PolytopeMesh mesh = VtuFile.read(world, file).distribute();
              double volume =
                  world.allReduce(
                      mesh.cells().stream().mapToDouble(Polytope::volume).sum(), Reduction.SUM);
              return DoubleStream.concat(
                      DoubleStream.of(Math.rint(1e9 * volume) / 1e9),
                      IntStream.rangeClosed(0, mesh.dimension())
                          .mapToDouble(k -> (double) mesh.entities(k).layout().globalSize()))
                  .boxed()
                  .toList();
            })
        .get(0);
  }

  private Path file(String text) {
    return Fixtures.write(folder, "m.vtu", text);
  }

  private String refusal(String text) {
    Path file = file(text);
    return Fixtures.rejection(3, world -> VtuFile.read(world, file).distribute());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void polygonsMayRunEitherWayAndRepeatTheirFirstPoint(int ranks) {
    String text = Vtu.polygons(SQUARES, "0 3 2 6 1 0,1 4 7 6,6 7 5 2");
    assertThat(figures(ranks, file(text))).containsExactly(2.0, 8.0, 10.0, 3.0);
    assertThat(
            figures(
                ranks,
                Fixtures.writeGzipped(folder, "m.vtu.gz", "\uFEFF" + text.replace("\n", "\r\n"))))
        .containsExactly(2.0, 8.0, 10.0, 3.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void polyhedraAreReadInBothLayoutsBesideFixedShapes(int ranks) {
    String points = CUBE + ",0.5 0.5 2,0.5 0.5 -1";
    String[] cells = {
      "connectivity 4 5 6 7 8 0 1 2 3 4 5 6 7 0 1 2 3 9 0 1 2 3 9",
      "offsets 5 13 18",
      "types 42 12 42"
    };
    List<List<String>> layouts =
        List.of(
            List.of(
                "faces 5 4 4 5 6 7 3 4 5 8 3 5 6 8 3 8 7 6 3 7 4 8 5 4 0 1 2 3 3 0 1 9 3 1 2 9 3 2"
                    + " 3 9 3 3 0 9",
                "faceoffsets 22 -1 44"),
            List.of(
                "face_connectivity 0 1 2 3 0 1 9 1 2 9 2 3 9 3 0 9 4 5 6 7 4 5 8 5 6 8 8 7 6 7 4 8",
                "face_offsets 4 7 10 13 16 20 23 26 29 32",
                "polyhedron_to_faces 5 6 7 8 9 0 1 2 3 4",
                "polyhedron_offsets 5 5 10"));
    for (List<String> layout : layouts) {
      String text =
          Vtu.text(
              points,
              3,
              "",
              Stream.concat(Stream.of(cells), layout.stream()).toArray(String[]::new));
      assertThat(figures(ranks, file(text))).containsExactly(1.666666667, 10.0, 20.0, 14.0, 3.0);
    }
  }

  @Test
  void aWarpedFaceIsCutAlikeOnBothSides() {
    String points = CUBE.replace("1 1 1", "1 1 1.2") + ",0 0 2,1 0 2,1 1 2,0 1 2";
    String text =
        Vtu.polyhedra(points, FACES, "6 5 4 7,8 9 10 11,4 5 9 8,5 6 10 9,6 7 11 10,7 4 8 11");
    assertThat(figures(2, file(text))).containsExactly(2.0, 12.0, 21.0, 12.0, 2.0);
  }

  @ParameterizedTest
  @CsvSource({"polysquare:3,u.vtu", "polysquare:3,u.pvtu", "cutcube:2,u.vtu", "cutcube:2,u.pvtu"})
  void aSolutionFileIsTheSameMesh(String name, String output) {
    Path file = folder.resolve(output);
    double energy =
        ThreadEngine.call(
                3,
                world -> {
                  VirtualSystem system =
                      VirtualSystem.of(
                          VirtualEquations.of(
                              CutBoxes.generate(world, name).distribute(),
                              WeakForm.of(Space.CURL)));
                  Vector u = Fixtures.solveClosely(system);
                  SolutionFile.write(file, system, List.of(u));
                  return u.dot(system.rhs());
                })
            .get(0);
    ThreadEngine.run(
        2,
        world -> {
          PolytopeMesh mesh = VtuFile.read(world, file).distribute();
          VirtualSystem system =
              VirtualSystem.of(VirtualEquations.of(mesh, WeakForm.of(Space.CURL)));
          assertThat(mesh.warnings()).isEmpty();
          assertThat(Fixtures.solveClosely(system).dot(system.rhs()))
              .isCloseTo(energy, withinPercentage(1e-8));
        });
  }

  @Test
  void repeatedPointsAndHangingVerticesAreReported() {
    Path file = file(Vtu.polygons(SQUARES + ",2 0.5 0", "0 1 2 3,1 4 7 6,6 8 5 2"));
    assertThat(
            ThreadEngine.call(2, world -> VtuFile.read(world, file).distribute().warnings()).get(1))
        .satisfiesExactly(
            first -> assertThat(first).contains("1 points repeat others"),
            second -> assertThat(second).contains("cell 0 touches another without sharing a side"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0 1 2 3,1 4 2 5;cell 1, at (1.0, 0.0, 0.0), intersects itself",
        "0 1 2 3,1 4 5 6 7 2;cell 1, at (1.0, 0.0, 0.0), intersects itself",
        "0 1 2 3,1 6 2;cell 1, at (1.0, 0.0, 0.0), has no area",
        "0 1 2 3,1 1 1;has no area",
        "0 1 2 3,0 1 2;at (0.0, 0.0, 0.0), overlaps",
        "0 1 2 3,1 4 5 2,1 7 2;has a side that 3 cells share",
        "0 1 2 3,1 4 8;cell 1 has point 8, but there are only 8"
      })
  void aBadPolygonIsRefusedByItsNumber(String loops, String message) {
    assertThat(refusal(Vtu.polygons(SQUARES, loops))).contains("m.vtu", message);
  }

  @Test
  void aBadPolyhedronIsRefusedByItsNumber() {
    assertThat(refusal(Vtu.polyhedra(CUBE + ",0.5 0.5 2", FACES, "4 5 8,5 6 8,6 7 8,7 4 8")))
        .contains("cell 1,", "is open: its edge from (0.0, 0.0, 1.0) to (1.0, 0.0, 1.0)");
    assertThat(
            refusal(
                Vtu.polyhedra(
                    CUBE + ",0.5 0.5 -1", FACES.replace("4 5 6 7", "4 5 8,5 6 8,6 7 8,7 4 8"))))
        .contains("cell 0,", "passes through one of its faces");
    assertThat(refusal(Vtu.polyhedra(CUBE, FACES.replace("4 5 6 7", "4 5 7 6"))))
        .contains("cell 0,", "has a face that intersects itself");
    assertThat(refusal(Vtu.polyhedra(CUBE, FACES + ",0 1 6 7"))).contains("has 3 faces");
    assertThat(refusal(Vtu.polyhedra(CUBE, "0 1 2 3,3 2 1 0"))).contains("has no volume");
  }

  @Test
  void aDamagedFileIsRefusedWithThePlace() {
    String good = Vtu.polygons(SQUARES, "0 1 2 3,1 4 5 2");
    assertThat(refusal("solid stl")).contains("not in VTK's XML format");
    assertThat(refusal(good.substring(0, good.length() / 2))).contains("truncated");
    assertThat(refusal(good.replace("'UnstructuredGrid'", "'PolyData'"))).contains("PolyData");
    assertThat(refusal(good.replace("2 1 0", "2 1,0 0"))).contains("array Points", "'1,0'");
    assertThat(refusal(good.replace("2 1 0", "2 NaN 0"))).contains("array Points: value 16 is NaN");
    assertThat(refusal(good.replace("2 1 0", "2 1 1"))).contains("not in a plane");
    assertThat(refusal(good.replace("7 7", "7 22"))).contains("cell 1 has the VTK type 22");
    assertThat(refusal(good.replace(">4 8", ">4 80000000000")))
        .contains("connectivity", "too few values");
    assertThat(refusal(good.replace("Name='types'", "Name='kinds'")))
        .contains("no array Cells/types");
  }

  @Test
  void noChangeOfOneByteEndsInAnythingButAMeshOrARefusal() throws IOException {
    Communicator world = ThreadEngine.single();
    Path file = folder.resolve("u.vtu");
    VirtualSystem system =
        VirtualSystem.of(
            VirtualEquations.of(
                CutBoxes.generate(world, "cutcube:1").distribute(), WeakForm.of(Space.DIV)));
    SolutionFile.write(file, system, List.of(system.rhs()));
    byte[] good = Files.readAllBytes(file);
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      byte[] changed = good.clone();
      changed[random.nextInt(changed.length)] ^= (byte) (1 << random.nextInt(8));
      Files.write(file, changed);
      Throwable thrown = catchThrowable(() -> VtuFile.read(world, file).distribute());
      if (thrown != null) {
        assertThat(thrown).isInstanceOf(BadInputException.class);
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }
}
