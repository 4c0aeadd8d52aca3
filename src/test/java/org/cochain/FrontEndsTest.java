package org.cochain;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cochain.internal.io.text.TextFile;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Command;

/** The command line and the C interface can do nothing that a linked program cannot. */
class FrontEndsTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cochain");

  private static final String[] API = {"org.cochain", "org.cochain.krylov"};

  /** Without those that start processes and run studies, which may use internals. */
  private static final String[] COMMANDS = {
    "..cli.command", "..cli.option", "..cli.report", "..cli.plot"
  };

  private static void assertUseOnlyTheApi(String... packages) {
    noClasses()
        .that()
        .resideInAnyPackage(packages)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("org.cochain.internal..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(packages)))
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("java.lang.reflect", "java.lang.invoke")
        .check(PRODUCT);
  }

  @Test
  void theCommandsUseOnlyThePublicApi() {
    assertUseOnlyTheApi(COMMANDS);
  }

  @Test
  void theCInterfaceUsesOnlyThePublicApi() {
    assertUseOnlyTheApi("..capi..");
  }

  @Test
  void noCommandLivesWhereInternalsAreAllowed() {
    classes()
        .that()
        .areAnnotatedWith(Command.class)
        .and()
        .haveNameNotMatching(".*\\.(Invocation|ScaleCommand|ReproduceCommand)")
        .should()
        .resideInAPackage("..cli.command")
        .check(PRODUCT);
  }

  @Test
  void noPublicSignatureHasAnInternalType() {
    List<String> signatures = new ArrayList<>();
    for (JavaClass type : PRODUCT.that(JavaClass.Predicates.resideInAnyPackage(API))) {
      if (type.getModifiers().contains(JavaModifier.PUBLIC)) {
        Stream.of(type.reflect().getMethods())
            .forEach(method -> signatures.add(method.toGenericString()));
        Stream.of(type.reflect().getConstructors())
            .forEach(constructor -> signatures.add(constructor.toGenericString()));
        Stream.of(type.reflect().getFields())
            .forEach(field -> signatures.add(field.toGenericString()));
      }
    }
    assertThat(signatures)
        .isNotEmpty()
        .noneMatch(signature -> signature.contains("org.cochain.internal"));
  }

  /** A program that imports all of both packages would no longer compile. */
  @Test
  void noPublicTypeHasTheNameOfACommonOneInTheJdk() {
    for (JavaClass type : PRODUCT.that(JavaClass.Predicates.resideInAnyPackage(API))) {
      for (String jdk :
          List.of(
              "lang",
              "io",
              "nio.file",
              "time",
              "util",
              "util.concurrent",
              "util.function",
              "util.stream")) {
        if (type.isTopLevelClass()) {
          assertThatThrownBy(() -> Class.forName("java." + jdk + "." + type.getSimpleName()))
              .isInstanceOf(ClassNotFoundException.class);
        }
      }
    }
  }

  /** Only the command line runs the studies, and looks for an installation of MPJ. */
  @Test
  void noTextInTheLibraryNamesAFlag() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      assertThat(
              files.filter(
                  file -> file.toString().matches("(?!.*(cli|studies|MpjHome)\\W).*\\.java")))
          .isNotEmpty()
          .noneMatch(
              file -> Pattern.compile("\"[^\"\\n]*--[a-z]{2}").matcher(TextFile.read(file)).find());
    }
  }
}
