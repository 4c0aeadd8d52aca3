package org.cochain.internal.cli.scale;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.mesh.box.BoxMesh;

/**
 * What a study is to cover. Every combination is run.
 *
 * @param meshes none if the options give matrices
 * @param options the command {@code solve} with the options that all runs share
 */
public record Plan(
    Study.Kind kind,
    List<Integer> ranks,
    List<String> meshes,
    List<Integer> refinements,
    List<String> preconditioners,
    List<String> options) {
  public Plan {
    ranks = ranks.stream().sorted().distinct().toList();
    if (ranks.get(0) < 1) {
      throw new BadInputException("--ranks must be whole numbers from 1, not %d", ranks.get(0));
    }
    if (kind == Study.Kind.WEAK && meshes.isEmpty()) {
      throw new BadInputException("a weak study needs --mesh, since given matrices cannot grow");
    }
  }

  /** A mesh, or none for matrices, and its halvings. */
  private record Input(String mesh, int halvings) {
    List<String> options() {
      List<String> words = new ArrayList<>(mesh.isEmpty() ? List.of() : List.of("--mesh", mesh));
      words.addAll(halvings == 0 ? List.of() : List.of("--refine", Integer.toString(halvings)));
      return words;
    }

    /** A built-in mesh gets more cells along a side, and any other is halved more often. */
    Input grown(double factor, int dimension) {
      double alongSide = Math.pow(factor, 1.0 / dimension);
      if (factor == 1 || !BoxMesh.isName(mesh)) {
        return new Input(mesh, halvings + (int) Math.round(Math.log(alongSide) / Math.log(2)));
      }
      String[] kindAndCells = mesh.split(":", -1);
      double cells = Long.parseLong(kindAndCells[1]) * alongSide;
      // A number with few significant bits can be halved often, as multigrid needs.
      double step = Math.max(cells < 4 ? 1 : 2, Math.scalb(1.0, Math.getExponent(cells) - 3));
      return new Input(
          kindAndCells[0] + ":" + Math.round(step * Math.rint(cells / step)), halvings);
    }

    int dimension() {
      return BoxMesh.isName(mesh)
          ? BoxMesh.dimensionOf(mesh)
          : MeshFile.read(ThreadEngine.single(), Path.of(mesh)).piece().info().dimension();
    }

    @Override
    public String toString() {
      return (mesh.isEmpty() ? "matrices" : mesh) + (halvings == 0 ? "" : " refined " + halvings);
    }
  }

  public Study study(String engine, String hostfile) {
    String directory = Path.of("").toAbsolutePath().toString();
    List<Study.Run> runs = new ArrayList<>();
    for (Input base : inputs()) {
      int dimension = kind == Study.Kind.WEAK ? base.dimension() : 1;
      for (String preconditioner : preconditioners.stream().distinct().toList()) {
        for (int count : ranks) {
          Input input =
              base.grown(kind == Study.Kind.WEAK ? (double) count / ranks.get(0) : 1, dimension);
          List<String> arguments =
              Stream.of(options, input.options(), List.of("--pc", preconditioner))
                  .flatMap(List::stream)
                  .toList();
          String name = count + "-" + engine + "-" + fingerprint(arguments);
          String series = base + ", " + preconditioner;
          runs.add(new Study.Run(name, series, input.toString(), preconditioner, count, arguments));
        }
      }
    }
    // A mistake shows soonest in the small runs.
    runs.sort(Comparator.comparingInt(Study.Run::ranks));
    return new Study(kind, engine, hostfile, directory, runs);
  }

  private List<Input> inputs() {
    return (meshes.isEmpty() ? Stream.of("") : meshes.stream())
        .flatMap(mesh -> refinements.stream().map(halvings -> new Input(mesh, halvings)))
        .distinct()
        .toList();
  }

  /**
   * A hash of the options and of the files that they name, so that an edited mesh is solved anew.
   */
  private static String fingerprint(List<String> arguments) {
    String files =
        arguments.stream()
            .flatMap(word -> Stream.of(word.split("[=,]", -1)))
            .flatMap(name -> Stream.of(new File(name), new File(name + ".00000")))
            .filter(File::isFile)
            .map(file -> file.getAbsolutePath() + " " + file.length() + " " + file.lastModified())
            .collect(Collectors.joining(" "));
    String hash =
        UUID.nameUUIDFromBytes((arguments + files).getBytes(StandardCharsets.UTF_8)).toString();
    return hash.replace("-", "").substring(0, 12);
  }
}
