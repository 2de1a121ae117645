package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pages that lead into the code name only classes that exist, in their right packages. */
class ClassNamesTest {
  /** A class in backticks, perhaps with its package, and without the member that may follow. */
  private static final String CLASS = "`((?:[a-z]\\w*\\.)*[A-Z][a-z]\\w*)[`.]";

  @ParameterizedTest
  @ValueSource(strings = {"docs/architecture.md", "docs/development.md", "docs/method.md"})
  void everyClassThatAPageNamesExists(String page) throws IOException {
    List<Path> sources;
    try (Stream<Path> files = Files.walk(Path.of("src"))) {
      sources = files.toList();
    }

    assertThat(Shipped.find(CLASS, Shipped.text(page)))
        .isNotEmpty()
        .filteredOn(
            name ->
                sources.stream().noneMatch(file -> file.endsWith(name.replace('.', '/') + ".java")))
        .as("the classes that %s names, and that do not exist", page)
        .isEmpty();
  }
}
