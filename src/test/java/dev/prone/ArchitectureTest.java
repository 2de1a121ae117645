package dev.prone;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.prone.support.Internal;
import java.util.ArrayList;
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
          "backtest",
          "streams",
          "bridge",
          "web",
          "examples",
          "cli");

  private static String[] packages(Stream<String> layers) {
    return layers.map(layer -> "dev.prone." + layer + "..").toArray(String[]::new);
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
          .resideInAPackage("dev.prone." + LAYERS.get(layer) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.stream().skip(layer + 1)))
          .check(SOURCE);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "org.ejml.., regression examples",
    "com.fasterxml.., format recording backtest streams bridge web examples cli",
    "org.apache.commons.csv.., format recording",
    "org.apache.parquet.., recording",
    "org.dhatim.., recording",
    "org.apache.kafka.., streams bridge web cli",
    "io.micrometer.., streams bridge web cli",
    "io.github.bucket4j.., bridge",
    "de.focus_shift.., forecast.effect",
    "com.hivemq.., bridge.mqtt",
    "com.google.protobuf.., bridge.prometheus",
    "org.apache.avro.., bridge.kafka",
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

  @ParameterizedTest
  @CsvSource({
    "recording.file, recording.time recording.table recording.records",
    "recording.time, recording.table recording.records",
    "recording.table, recording.records",
    "streams.store, streams.client streams.service",
    "streams.client, streams.service"
  })
  void thePartsOfALayerStayApart(String part, String others) {
    noClasses()
        .that()
        .resideInAPackage("dev.prone." + part)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(Stream.of(others.split(" ", -1))))
        .check(SOURCE);
  }

  @ParameterizedTest
  @CsvSource({
    "time, time",
    "kind, time",
    "history, history",
    "screen, history",
    "prior, history",
    "joint, history",
    "effect, history",
    "automatic, time history screen effect prior joint",
    "explicit, time",
    "field, time history automatic explicit",
    "monitor, time effect",
    "order, time history",
    "limit, time kind",
    "total, time history"
  })
  void aPartOfTheLearnerUsesOnlyTheseOthers(String part, String others) {
    String[] allowed =
        Stream.of((part + " shared " + others).split(" ", -1))
            .map(name -> "dev.prone.forecast." + name)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("dev.prone.forecast." + part)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("dev.prone.forecast.*")
                .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
        .check(SOURCE);
  }

  @Test
  void theStoreAndTheProcessorsKnowNothingOfClients() {
    noClasses()
        .that()
        .resideInAPackage("dev.prone.streams")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.prone.streams.client", "dev.prone.streams.service")
        .check(SOURCE);
    noClasses()
        .that()
        .resideInAPackage("dev.prone.streams.store")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.prone.streams")
        .check(SOURCE);
  }

  @ParameterizedTest
  @CsvSource({
    "automatic, AutomaticForecaster",
    "monitor, Monitor",
    "field, RankSwitch",
    "order, OrderTracker",
    "limit, LimitWatch",
    "total, Totals"
  })
  void aPartOfTheLearnerShowsOneType(String part, String type) {
    assertThat(SOURCE.getPackage("dev.prone.forecast." + part).getClasses())
        .filteredOn(
            each -> each.isTopLevelClass() && each.getModifiers().contains(JavaModifier.PUBLIC))
        .extracting(JavaClass::getSimpleName)
        .containsExactly(type);
  }

  @Test
  void stateIsRestoredInOneStyle() {
    methods()
        .that()
        .haveName("restore")
        .and()
        .areDeclaredInClassesThat()
        .areNotRecords()
        .should()
        .beStatic()
        .check(SOURCE);
  }

  @Test
  void publicSignaturesHoldOnlyPublicTypes() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : SOURCE) {
      if (!isApi(type)) {
        continue;
      }
      Stream.concat(type.getRawSuperclass().stream(), type.getRawInterfaces().stream())
          .filter(ArchitectureTest::isOursAndHidden)
          .forEach(parent -> leaks.add(type.getName() + " extends " + parent.getName()));
      for (JavaMember member : type.getMembers()) {
        if (member.getModifiers().contains(JavaModifier.PUBLIC)
            && !member.isAnnotatedWith(Internal.class)) {
          member.getAllInvolvedRawTypes().stream()
              .filter(ArchitectureTest::isOursAndHidden)
              .forEach(used -> leaks.add(member.getFullName() + " shows " + used.getName()));
        }
      }
    }
    assertThat(leaks).isEmpty();
  }

  private static boolean isOursAndHidden(JavaClass type) {
    return type.getPackageName().startsWith("dev.prone") && !isApi(type);
  }

  private static boolean isApi(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
  }
}
