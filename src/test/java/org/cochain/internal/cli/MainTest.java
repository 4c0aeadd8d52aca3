package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cochain.internal.cli.Commands.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cochain.Failures;
import org.cochain.Preconditioner;
import org.cochain.internal.cli.Commands.Run;
import org.cochain.internal.cli.option.TaggedValues;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path folder;

  private JsonObject json() throws IOException {
    return JsonParser.parseString(Files.readString(folder.resolve("r.json"))).getAsJsonObject();
  }

  @Test
  void solveReportsToPeopleAndAsJsonInAnyLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    Run run;
    try {
      run =
          run(
              false,
              "--ranks 3 solve --mesh fichera:2 --space div --pc hx --repeat 2 --json "
                  + folder.resolve("r.json"));
    } finally {
      Locale.setDefault(before);
    }
    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .containsSubsequence(
            "768 unknowns on 3 ranks (threads)",
            "Hiptmair-Xu for faces, multiplicative",
            "converged after")
        .containsPattern("setup +\\d\\.\\d{3} s");
    JsonObject json = json();
    assertThat(json.toString())
        .contains(
            "\"converged\":true",
            "\"reason\":\"CONVERGED\"",
            "\"unknowns\":768",
            "\"ranks\":3",
            "\"engine\":\"threads\"");
    assertThat(json.get("relativeResidual").getAsDouble()).isBetween(1e-12, 1e-8);
    assertThat(json.get("setupSeconds").getAsDouble()).isPositive();
    for (String phase : List.of("setupSeconds", "solveSeconds")) {
      assertThat(json.getAsJsonArray(phase + "ByRepeat"))
          .hasSize(2)
          .last()
          .isEqualTo(json.get(phase));
    }
    assertThat(json.get("solveSeconds").getAsDouble()).isPositive();
    assertThat(json.getAsJsonArray("residualHistory"))
        .hasSize(json.get("iterations").getAsInt() + 1);
  }

  @Test
  void progressIsShownOnATerminalAndThenCleared() {
    assertThat(run(true, "solve --mesh cube:3").err())
        .containsSubsequence("assembling", "iteration 1: relative residual")
        .endsWith("\r\033[K");
  }

  @Test
  void fallingShortGivesStatusOneAndStillWrites() throws IOException {
    Run run =
        run(
            false,
            "solve --mesh cube:4 --max-iterations 2 --json "
                + folder.resolve("r.json")
                + " --solution "
                + folder.resolve("x.mtx"));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("the iteration limit was reached");
    assertThat(json().get("reason").getAsString()).isEqualTo("ITERATION_LIMIT");
    assertThat(folder.resolve("x.mtx")).exists();
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"grad", "curl", "div"})
  void theSameRunTwiceGivesTheSameBits(String space) {
    for (String name : List.of("a.mtx", "b.mtx")) {
      assertThat(
              run(
                      false,
                      "--ranks 7 solve --mesh partitions/coil.msh --space "
                          + space
                          + " --solution "
                          + folder.resolve(name))
                  .status())
          .isZero();
    }
    assertThat(folder.resolve("a.mtx")).hasSameBinaryContentAs(folder.resolve("b.mtx"));
  }

  @Test
  void vectorValuesMayStandBareOrInBrackets() {
    for (String text : List.of("a b=1,2,3, *=0", "a b=(1, 2, 3),*=[0]")) {
      List<TaggedValues.Entry> entries = TaggedValues.parse("--source", text);
      assertThat(entries).extracting(TaggedValues.Entry::tag).containsExactly("a b", "*");
      assertThat(entries)
          .extracting(TaggedValues.Entry::components)
          .containsExactly(new double[] {1, 2, 3}, new double[] {0});
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "\"\";name a command",
        "solve;give either --mesh or --matrix",
        "solve --mesh cube:2 --matrix a;give either",
        "solve --frobnicate;Unknown option",
        "--ranks 0 solve --mesh cube:2;runs 1 to",
        "--engine pvm solve;--engine",
        "--ranks 1,2 solve --mesh cube:2;only scale takes a list",
        "--hostfile hosts solve --mesh cube:2;--hostfile needs --engine",
        "export --mesh cube:2 --out README.md;it is not a folder",
        "scale --out target/none;holds no study",
        "scale --out target/none --ranks 0,1 --mesh cube:2;whole numbers from 1",
        "scale --out target/none --mesh cube:2 --spaec curl;--spaec",
        "scale --out target/none --mesh cube:2 --pc hx,agm;agm",
        "scale --out target/none --mesh cube:2 --json r.json;leave out --json",
        "scale --out target/none --study weak --matrix A.mtx;a weak study needs --mesh",
        "scale --out target/none --mesh cube:2 --bandwidth 0;must be positive",
        "solve --mesh cube:0;whole number N from 1",
        "solve --mesh sphere:4;neither a file nor",
        "solve --mesh cube:9999;too many cells",
        "solve --mesh gone.msh;cannot read gone.msh: no such file",
        "solve --matrix gone;cannot read gone: no such file",
        "solve --mesh cube:2 --alpha -1;alpha must be finite and not negative",
        "solve --mesh cube:2 --beta x;expected a number, but found 'x'",
        "solve --mesh cube:2 --beta 1,2;one number for each tag",
        "solve --mesh cube:2 --scale 0;scale must be positive",
        "solve --mesh cube:2 --rtol 0;tolerance must lie between",
        "solve --mesh cube:2 --order 0;the order must be from 1 to 10, not 0",
        "solve --mesh cube:2 --order 11;the order must be from 1 to 10, not 11",
        "solve --mesh cube:2 --family bdm;the family bdm is one of the space div, but the space is"
            + " curl",
        "solve --mesh cube:2 --family hermite;there is no family 'hermite'",
        "solve --mesh cube:2 --family lagrange,bernstein;one element and one scalar basis",
        "solve --mesh hexcube:2 --family nedelec2;is a hexahedron, but nedelec2 and bdm need",
        "solve --mesh partitions/mixed.msh --order 2;is a pyramid, whose only order is 1",
        "solve --mesh cube:2 --order 2 --space grad --pc hx;for nodal unknowns use amg",
        "solve --matrix a --family rt;need --mesh",
        "solve --mesh cube:2 --interpolation a;need --matrix",
        "solve --mesh cube:2 --moduli Lc=2;--moduli needs --problem micromorphic",
        "solve --mesh cube:2 --problem micromorphic --moduli mu=2;there is no modulus 'mu'",
        "solve --mesh cube:2 --problem micromorphic --moduli Lc=0;Lc must be finite and positive",
        "solve --mesh cube:2 --problem micromorphic --space div;does not exist in the space div",
        "solve --mesh cube:2 --space grad --pc hx;for nodal unknowns use amg",
        "solve --mesh cube:2 --rhs b;need --matrix",
        "solve --matrix a --beta 2;need --mesh",
        "solve --matrix a --space curl;the files given make it grad",
        "solve --matrix a --solution x.vtu;VTK output needs a mesh",
        "solve --mesh cube:2 --solution x.txt;must end in .mtx",
        "solve --mesh cube:2 --json gone/r.json;cannot write gone/r.json: no such file or"
            + " directory",
        "solve --mesh cube:2 --json src;not a regular file",
        "solve --mesh cube:2 --refine -1;cannot be refined -1 times",
        "solve --mesh cube:2 --refine 11;need at least",
        "solve --matrix a --refine 1;need --mesh",
        "solve --mesh cube:2 --partition scotch;neither a file nor one of graph, geometric, metis",
        "partition --parts 2;give --mesh",
        "partition --mesh cube:2 --parts 0;--parts must lie from 1",
        "partition --mesh cube:2 --vtk p.txt;must end in .vtu",
        "partition --mesh cube:2 --out gone/p;cannot write gone/p",
        "partition --mesh cube:2 --weights pom.xml;pom.xml, line 1: expected a weight",
        "solve --mesh cube:2 --problem darcy --krylov cg;CG needs a positive definite matrix",
        "solve --mesh cube:2 --problem darcy --beta 2;the darcy problem has no beta",
        "solve --mesh cube:2 --problem hodge --krylov cg;use MINRES (--krylov minres)",
        "--ranks 3 check --mesh cube:2 --space grad --beta 0 --essential none --source 1;project"
            + " the load (--project-load)",
        "solve --mesh gone.msh --alpha -1;alpha must be finite",
        "solve --mesh cube:2 --omega 2;--omega needs --problem eddy",
        "reproduce relativity;the studies are: pyramid-elements"
      })
  void badUsageGivesOneLineAndStatusTwo(String arguments, String message) {
    Run run = run(false, arguments);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("cochain: ").contains(message).hasLineCount(1);
  }

  @Test
  void aPartitionIsWrittenRatedAndUsed() throws IOException {
    Path parts = folder.resolve("parts");
    String mesh = " --mesh " + Fixtures.PLATE;
    Run made =
        run(
            false,
            "--ranks 2 partition --parts 3 --out "
                + parts
                + " --json "
                + folder.resolve("r.json")
                + mesh);
    assertThat(made.out())
        .contains("149 cells in 3 parts", "cut         " + json().get("cut") + " sides");
    assertThat(Files.readAllLines(parts)).hasSize(149).containsOnly("0", "1", "2");

    assertThat(run(false, "--ranks 7 partition --partition " + parts + mesh)).isEqualTo(made);
    assertThat(run(false, "--ranks 3 solve --refine 1 --partition " + parts + mesh).out())
        .contains("931 unknowns", "converged");
    assertThat(run(false, "--ranks 4 solve --partition " + parts + mesh).err())
        .contains("parts for only 3 of the 4 ranks");
    assertThat(run(false, "--ranks 2 solve --partition " + parts + mesh).err())
        .contains("run with --ranks 3");
    assertThat(run(false, "solve --mesh cube:2 --partition " + parts).err())
        .contains("has 149 numbers, but cube:2 has 48 cells");
  }

  @Test
  void weightsAndPartsFollowTheOrderOfTheMesh() throws IOException {
    Path weights = Fixtures.write(folder, "weights", "\uFEFF1\r\n1\r\n 3 \r\n1\r\n\r\n");
    Path parts = folder.resolve("parts");
    run(
        false,
        "--ranks 3 partition --mesh quadsquare:2 --parts 2 --weights "
            + weights
            + " --out "
            + parts);
    List<String> lines = Files.readAllLines(parts);
    assertThat(List.of(lines.get(0), lines.get(1), lines.get(3)))
        .containsOnly(lines.get(2).equals("0") ? "1" : "0");
  }

  @Test
  void thePyramidStudyHolds() {
    Run run = run(false, "--ranks 3 reproduce pyramid-elements --levels 3");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("53 172 224 104", "all 46 checks hold");
  }

  @Test
  void eigenReportsModesAndHarmonicFormsAndWritesThem() throws IOException {
    Path json = folder.resolve("modes.json");
    Path vtu = folder.resolve("modes.vtu");
    Run run =
        run(
            false,
            "--ranks 3 eigen --mesh partitions/plate.msh --essential none --count 2 --json "
                + json
                + " --solution "
                + vtu);
    assertThat(run.status()).isZero();
    JsonObject report = JsonParser.parseString(Files.readString(json)).getAsJsonObject();
    assertThat(report.get("harmonicForms").getAsInt()).isOne();
    assertThat(report.getAsJsonArray("eigenvalues"))
        .hasSize(2)
        .allMatch(value -> value.getAsDouble() > 10);
    assertThat(Files.readString(vtu, StandardCharsets.ISO_8859_1))
        .contains("\"mode_2\"", "\"curl_mode_1\"", "\"harmonic_1\"");
    assertThat(run(false, "eigen --mesh square:8 --max-iterations 1").status()).isOne();
    assertThat(run(false, "eigen --mesh square:8 --count 0").status()).isEqualTo(2);
    assertThat(run(false, "check --mesh partitions/plate.msh").out())
        .containsPattern("betti +\\[1, 1, 0\\]");
  }

  /**
   * A uniform current along the cube has the field of a stream function, whose energy is a series.
   */
  @Test
  void magnetostaticsFindsTheEnergyOfAStraightCurrent() throws IOException {
    Path json = folder.resolve("field.json");
    assertThat(
            run(
                    false,
                    "--ranks 2 magnetostatics --mesh hexcube:6 --refine 2 --mu 2 --source 0,0,1"
                        + " --json "
                        + json)
                .status())
        .isZero();
    assertThat(
            JsonParser.parseString(Files.readString(json))
                .getAsJsonObject()
                .get("energy")
                .getAsDouble())
        .isCloseTo(0.0351443, withinPercentage(1));
  }

  @ParameterizedTest
  @EnumSource(Remedy.class)
  void eachRemedyIsShownAsAFlagThatExists(Remedy remedy) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(err, true, StandardCharsets.UTF_8);
    new Console(stream, stream, false).error(Failures.badInput("%s", remedy));
    String flag = err.toString(StandardCharsets.UTF_8).split("\\s", -1)[1];
    assertThat(flag).startsWith("--");
    assertThat(run(false, "solve --help").out())
        .contains(flag + (remedy == Remedy.PROJECT_LOAD ? "" : "="));
  }

  @Test
  void everyBuiltInMeshIsNamed() {
    assertThat(run(false, "solve --mesh sphere:4").err())
        .contains(BoxMesh.NAMES + ", " + CutBoxes.NAMES);
  }

  @Test
  void helpListsTheStudies() {
    assertThat(run(false, "reproduce --help").out().replaceAll("\\s", ""))
        .contains("Oneof:pyramid-elements,multilevel-bisection,", ",spline-auxiliary-space.");
  }

  @Test
  void helpListsTheOptions() {
    Run run = run(false, "solve --help");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("--mesh", "--gradient", "--pc", "--ranks");
    assertThat(run.out()).endsWith(Preconditioner.help().indent(2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "darcy",
        "hodge --space div",
        "magnetostatics --pc vcycle",
        "eddy --omega 50 --krylov gmres --pc triangular(hx)"
      })
  void problemsOfTwoFieldsAreSolvedAndWritten(String problem) throws IOException {
    Run run =
        run(
            false,
            "--ranks 3 solve --mesh cube:4 --problem "
                + problem
                + " --json "
                + folder.resolve("r.json")
                + " --solution "
                + folder.resolve("x.mtx"));
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .contains(
            problem.contains("gmres") ? "GMRES\n  block triangular" : "MINRES\n  block diagonal");
    assertThat(Files.readAllLines(folder.resolve("x.mtx")))
        .hasSize(2 + json().get("unknowns").getAsInt());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void checkReportsFactsAndRefusesWhatSolveWould(int ranks) throws IOException {
    String name = "<b>\\'é&";
    Path mesh =
        Fixtures.write(
            folder, "m.msh", Files.readString(Path.of(Fixtures.PLATE)).replace("inlay", name));
    String check =
        "--ranks " + ranks + " check --mesh " + mesh + " --json " + folder.resolve("r.json");
    assertThat(run(false, check).out())
        .containsPattern("singular +false")
        .endsWith("no fault found\n");
    assertThat(json().get("regions").getAsJsonArray())
        .anyMatch(label -> label.getAsString().endsWith("(" + name + ")"));
    assertThat(run(false, check + " --beta 0 --scale 1,0.01").err()).contains("aspect of 10");
    assertThat(json().get("singular").getAsBoolean()).isTrue();

    String sealed = " --space grad --beta 0 --essential none --source 1";
    Run refused = run(false, check + sealed);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("incompatible").hasLineCount(1);
    assertThat(run(false, check.replace("check", "solve") + sealed + " --project-load").out())
        .contains("of the load is removed", "converged");
  }
}
