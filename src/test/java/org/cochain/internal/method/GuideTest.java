package org.cochain.internal.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual against the table of methods. */
class GuideTest {
  private static final Path TABLE =
      Path.of("src/main/java/org/cochain/internal/method/Methods.java");

  private static final String USER =
      """
      import org.cochain.*;

      public class User implements java.util.concurrent.Callable<String> {
        public String call() {
          LinearSystem system = Problem.curl(Mesh.builtIn(Ranks.single(), "square:16")).assemble();
          Solver solver = Solver.of(system, "vcycle(smoother=l1-jacobi(weight=0.9))");
          String story = solver + "" + solver.solve().reason() + Preconditioner.help();
          try {
            Preconditioner.of("l1-jacobi(wait=1)");
          } catch (IllegalArgumentException refusal) {
            story += refusal.getMessage();
          }
          return story;
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void theExampleOfANewMethodIsOneFileAndOneLine() throws Exception {
    List<String> blocks =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/extending.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(blocks.get(1).lines()).hasSize(1);
    String table =
        Files.readString(TABLE)
            .replaceFirst("import ", "import org.cochain.internal.precond.smoother.L1Jacobi;\n$0")
            .replaceFirst("new Method\\(", blocks.get(1) + "$0");
    String classPath = System.getProperty("java.class.path");
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                null,
                "-proc:none",
                "-cp",
                classPath,
                "-d",
                folder.toString(),
                save("L1Jacobi", blocks.get(0)),
                save("Methods", table),
                save("User", USER));
    assertThat(status).isZero();

    List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader changed =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Callable<?> user = (Callable<?>) changed.loadClass("User").getConstructor().newInstance();
      assertThat(user.call().toString())
          .containsSubsequence(
              "smoother: hybrid l1-Jacobi",
              "CONVERGED",
              "l1-jacobi(weight)",
              "position 11: found 'wait', but the choices are weight");
    }
  }

  private String save(String type, String source) throws IOException {
    return Files.writeString(folder.resolve(type + ".java"), source).toString();
  }

  @Test
  void theManualNamesEveryMethodAndSetting() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("docs/preconditioners.md")));
    lines.addAll(Files.readAllLines(Path.of("docs/splines.md")));
    String tables =
        lines.stream().filter(line -> line.startsWith("|")).collect(Collectors.joining());
    for (Method method : Methods.TABLE) {
      assertThat(tables).containsPattern("`" + method.name() + "[`(]");
      for (String key : method.keys()) {
        assertThat(tables).as(method.name()).containsPattern("[`(,]" + key + "[`=]");
      }
    }
  }
}
