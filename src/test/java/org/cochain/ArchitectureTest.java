package org.cochain;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.problem.Equation;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.internal.system.Domain;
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
          "..index..",
          "..linalg..",
          "..krylov..",
          "..precond..",
          "..internal.mesh..",
          "..fem..",
          "..problem..",
          "..internal.io..",
          "..space..",
          "..method..",
          "..system..",
          "..internal.solve..",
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
  void noPackagesFormACycle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noPackageIsAGrabBag() {
    Map<String, Long> files =
        PRODUCT.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(files)
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(25));
  }

  /** A method asks a space, an operator or a system for what it needs. */
  @Test
  void nothingTestsTheKindOfASpaceOrASystem() {
    List<Class<?>> kinds =
        List.of(
            DiscreteSpace.class,
            SystemOperator.class,
            DiscreteSystem.class,
            Equation.class,
            Domain.class,
            Recipe.class,
            org.cochain.internal.precond.Preconditioner.class);
    assertThat(PRODUCT.stream().flatMap(type -> type.getInstanceofChecks().stream()))
        .isNotEmpty()
        .noneMatch(check -> kinds.stream().anyMatch(check.getRawType()::isAssignableTo));
  }

  /**
   * Methods take the status of a row from their operator. The studies count the papers' unknowns.
   */
  @Test
  void onlyOnePlaceReadsEssentialRowsOffTheSparsity() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(RowStatus.class)
        .and()
        .resideOutsideOfPackage("..studies..")
        .should()
        .callMethod(SparseMatrix.class, "uncoupledRows")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAnyPackage("..precond..", "..method..", "..space..")
        .and()
        .doNotBelongToAnyOf(StoredMatrix.class)
        .should()
        .callMethod(RowStatus.class, "detect", SparseMatrix.class)
        .check(PRODUCT);
  }

  /** It builds records. Only the front door and the papers' studies take specs. */
  @Test
  void theLibraryParsesNoSpecOfItsOwn() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.cochain", "..studies..", "..cli..")
        .and()
        .doNotBelongToAnyOf(Methods.class)
        .should()
        .callMethodWhere(target(owner(type(Methods.class))).and(target(name("parse"))))
        .check(PRODUCT);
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
