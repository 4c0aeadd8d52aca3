package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.output.SolutionFile;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Prerequisites;
import org.cochain.internal.testing.Wave;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Higher orders on unstructured and curved meshes from Gmsh, and in ParaView's reader. */
@Tag("slow")
class HigherOrderIT {
  private static final String RING =
      """
      DefineConstant[boxes = 0, layers = 0, incomplete = 0];
      Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
      Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
      Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
      Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 5; Transfinite Surface{1};
      If (boxes) Recombine Surface{1}; EndIf
      If (layers) Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }
      Else Extrude {0, 0, 1} { Surface{1}; } EndIf
      Mesh.SecondOrderIncomplete = incomplete;
      """;

  @TempDir Path folder;

  private String gmsh(String geometry, String flags) {
    Prerequisites.program("gmsh", "gmsh");
    Fixtures.write(folder, "m.geo", geometry);
    Programs.run(folder, "gmsh", "m.geo", "-o", "m.msh", List.of(flags.split(" "))).succeeded();
    return folder.resolve("m.msh").toString();
  }

  /** Straight cells miss the ring's volume by 2.5%, and quadratic ones by 5e-5. */
  @ParameterizedTest
  @CsvSource({
    "0,0,2,0", "0,0,3,0", "0,0,4,0", "0,0,5,0", "1,1,2,0", "1,1,2,1", "1,1,3,0", "1,1,4,0",
    "1,1,5,0", "0,1,2,0", "0,1,2,1"
  })
  void everyReadableElementOfGmshFillsAQuarterRing(
      int boxes, int layers, int order, int incomplete) {
    String flags =
        "-3 -order "
            + order
            + " -setnumber boxes "
            + boxes
            + " -setnumber layers "
            + layers
            + " -setnumber incomplete "
            + incomplete;
    String ring = gmsh(RING, flags);
    ThreadEngine.run(
        3,
        world -> {
          assertThat(Fixtures.source(world, ring).warnings()).isEmpty();
          assertThat(MeshFacts.of(Fixtures.mesh(world, ring)).volume())
              .isCloseTo(0.75 * Math.PI, withinPercentage(0.01));
        });
    // In a straight mesh, a node that is taken for another would show as a curve.
    String wedge = gmsh(RING.replaceAll("Circle(\\(\\d\\) = \\{\\d), 1,", "Line$1,"), flags);
    MeshSource straight = Fixtures.source(ThreadEngine.single(), wedge);
    assertThat(straight.warnings()).isEmpty();
    assertThat(straight.piece().cells().hasCurves()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1,2,1", "1,2,3", "2,1,1", "2,1,3", "3,0,1", "3,0,3", "4,0,1", "4,0,3"})
  void errorsFallAtTheOptimalOrderOnAnUnstructuredMeshWithShuffledVertices(
      int order, int refinements, int ranks) {
    String file =
        gmsh(
            "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1;\n",
            "-3");
    ThreadEngine.run(
        ranks,
        world -> {
          MeshPiece read = Fixtures.piece(world, file);
          MeshPiece shuffled =
              read.withNodes(
                  node ->
                      read.nodes()
                          .get(node)
                          .withLabel(read.nodes().label(node) * 7_654_321L % 1009));
          Hierarchy coarse =
              Hierarchy.of(Partitioner.GRAPH.distribute(shuffled))
                  .refined(Math.max(1, refinements), false);
          for (Space space : Space.values()) {
            new Wave(space, 3)
                .assertOptimal(
                    coarse.finest(), coarse.refined(1, false).finest(), order, "bernstein");
          }
        });
  }

  @ParameterizedTest
  @EnumSource(Space.class)
  void countsDoNotGrowUnderRefinement(Space space) {
    for (int order = 2; order <= 4; order++) {
      WeakForm form = WeakForm.of(space).withOrder(order);
      int finest = order == 2 ? 16 : order == 3 ? 10 : 7;
      ThreadEngine.run(
          2,
          world ->
              assertThat(
                      Fixtures.iterations(
                          DeRhamSystem.assemble(Fixtures.shaken(world, "cube", finest), form),
                          "auto"))
                  .isLessThanOrEqualTo(
                      Math.min(
                          10,
                          Fixtures.iterations(
                                  DeRhamSystem.assemble(Fixtures.shaken(world, "cube", 4), form),
                                  "auto")
                              + 1)));
    }
  }

  /**
   * TM010, TE111 twice, TM011 and TE211, from the roots of the Bessel functions, for a radius of
   * 2.74 and a height of 5.48.
   */
  @Test
  void theCylindricalCavityHasItsAnalyticModes() {
    Path mesh = Prerequisites.shared("corpus/gmsh/cylinder_tet.msh");
    Programs.run(
            folder,
            Programs.LAUNCHER,
            "--ranks",
            3,
            "eigen",
            "--order",
            3,
            "--mesh",
            mesh,
            "--json",
            "modes.json")
        .succeeded();
    JsonArray found = Programs.json(folder.resolve("modes.json")).getAsJsonArray("eigenvalues");
    double[] roots = {2.404826, 1.841184, 1.841184, 2.404826, 3.054237};
    for (int mode = 0; mode < roots.length; mode++) {
      assertThat(found.get(mode).getAsDouble())
          .isCloseTo(
              Math.pow(roots[mode] / 2.74, 2) + (mode == 0 ? 0 : Math.pow(Math.PI / 5.48, 2)),
              withinPercentage(0.3));
    }
  }

  /**
   * The field is quadratic, and so of degree 4 on a quadratic cell: the elements hold it exactly.
   */
  @ParameterizedTest
  @CsvSource({
    "-2,0,0,CURL,u.vtu",
    "-2,1,0,GRAD,u.pvtu",
    "-3,0,0,GRAD,u.vtu",
    "-3,1,1,GRAD,u.pvtu",
    "-3,0,1,GRAD,u.vtu"
  })
  void vtkInterpolatesWhatWasWritten(
      String dimension, int boxes, int layers, Space space, String name) {
    boolean isPlane = dimension.equals("-2");
    String geometry = isPlane ? RING.replaceAll("(If \\(layers|Else).*", "") : RING;
    String file =
        gmsh(
            geometry,
            dimension
                + " -order "
                + (space == Space.GRAD ? 2 : 1)
                + " -setnumber boxes "
                + boxes
                + " -setnumber layers "
                + layers);
    UnaryOperator<double[]> exact =
        x ->
            Arrays.copyOf(
                new double[] {x[0] * x[1] - x[2] * x[2] + x[0] * x[2], 1 + x[0] * x[0]},
                space == Space.GRAD ? 1 : 2);
    double volume =
        ThreadEngine.call(
                3,
                world -> {
                  FiniteElementSpace elements =
                      FiniteElementSpace.of(
                          Fixtures.mesh(world, file), space, Polynomials.LOWEST.firstKind(5));
                  SolutionFile.write(
                      folder.resolve(name),
                      elements,
                      Map.of("u", elements.interpolate(Field.of(exact))));
                  return MeshFacts.of(elements.mesh()).volume();
                })
            .get(0);
    JsonObject read = Programs.readVtk(folder, name);
    assertThat(read.get("size").getAsDouble()).isCloseTo(volume, withinPercentage(1));
    assertThat(read.getAsJsonArray("probes"))
        .hasSize(read.get("cells").getAsInt())
        .allSatisfy(
            probe -> {
              double[] numbers =
                  probe.getAsJsonArray().asList().stream()
                      .mapToDouble(JsonElement::getAsDouble)
                      .toArray();
              double[] expected = exact.apply(numbers);
              assertThat(Arrays.copyOfRange(numbers, 3, 3 + expected.length))
                  .containsExactly(expected, within(1e-9));
            });
  }
}
