package org.cochain;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cochain");

  /** Each may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "..comm..",
          "..linalg..",
          "..krylov..",
          "..precond..",
          "..mesh..",
          "..fem..",
          "..internal.io..",
          "..solver..",
          "org.cochain",
          "..capi..",
          "..studies..",
          "..cli..");

  @Test
  void packagesUseOnlyThoseBelowThem() {
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      String[] above = LAYERS.subList(layer + 1, LAYERS.size()).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(PRODUCT);
    }
    noClasses().should().resideOutsideOfPackages(LAYERS.toArray(String[]::new)).check(PRODUCT);
  }

  @Test
  void theOptionalDependenciesStayInTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "com.google..")
        .check(PRODUCT);
  }

  @Test
  void theLibraryPrintsOnlyWhenItAbortsAJob() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .and()
        .doNotHaveSimpleName("Abort")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(PrintStream.class)
        .check(PRODUCT);
  }

  @Test
  void onlyTheFrontDoorIsExported() {
    ModuleDescriptor module =
        ModuleFinder.of(Path.of("target", "classes"))
            .find("org.cochain")
            .orElseThrow()
            .descriptor();
    assertThat(module.exports())
        .extracting(ModuleDescriptor.Exports::source)
        .containsExactlyInAnyOrder("org.cochain", "org.cochain.krylov");
  }
}
