package dev.prone;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.prone");

  private static final List<String> LAYERS =
      List.of(
          "support",
          "dictionary",
          "regression",
          "forecast",
          "format",
          "recording",
          "streams",
          "web",
          "examples",
          "cli");

  private static String[] packages(Stream<String> layers) {
    return layers.map(layer -> "dev.prone." + layer).toArray(String[]::new);
  }

  @Test
  void everyClassIsInALayer() {
    classes().should().resideInAnyPackage(packages(LAYERS.stream())).check(SOURCE);
  }

  @Test
  void importsPointOnlyUpTheLayers() {
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage("dev.prone." + LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.stream().skip(layer + 1)))
          .check(SOURCE);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "org.ejml.., regression examples",
    "com.fasterxml.., format recording streams web examples cli",
    "org.apache.commons.csv.., recording",
    "org.apache.kafka.., streams web cli",
    "io.micrometer.., streams web cli",
    "io.javalin.., web",
    "org.jfree.., examples",
    "picocli.., cli"
  })
  void aLibraryIsKnownOnlyWhereItsJobIs(String library, String layers) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(Stream.of(layers.split(" ", -1))))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(SOURCE);
  }

  @Test
  void theLearnerDoesNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LAYERS.stream().limit(4).skip(1)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..", "org.slf4j..")
        .check(SOURCE);
  }
}
