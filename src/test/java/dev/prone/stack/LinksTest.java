package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's links to its own pages, their headings and the repository's files. */
class LinksTest {
  private static final HtmlRenderer RENDERER =
      HtmlRenderer.builder().extensions(List.of(HeadingAnchorExtension.create())).build();

  @ParameterizedTest
  @MethodSource("dev.prone.stack.Shipped#pages")
  void everyRelativeLinkLeadsToAFileAndAHeading(String page) {
    assertThat(brokenLinks(Path.of(page))).as("the broken links of %s", page).isEmpty();
  }

  @Test
  void theReadmeListsEveryPage() {
    assertThat(links(Path.of("README.md")))
        .containsAll(Shipped.pages().stream().filter(page -> page.startsWith("docs/")).toList());
  }

  @Test
  void aMissingFileOrHeadingIsNoticed(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("b.md"), "# The `rank`, explained\n```sh\n# comment\n```");
    Path page =
        Files.writeString(
            folder.resolve("a.md"),
            """
            # Top
            [1](#top) [2](b.md#the-rank-explained) [3](https://example.org/) `[4](code.md)`
            [5](#bottom) [6](b.md#comment) [7](c.md) ![8](d.png)
            """);

    assertThat(brokenLinks(page)).containsExactly("#bottom", "b.md#comment", "c.md", "d.png");
  }

  private static List<String> brokenLinks(Path page) {
    return links(page).stream().filter(link -> !resolves(page, URI.create(link))).toList();
  }

  private static boolean resolves(Path page, URI link) {
    if (link.isAbsolute()) {
      return true;
    }
    Path target = link.getPath().isEmpty() ? page : page.resolveSibling(link.getPath());
    return Files.exists(target)
        && (link.getFragment() == null
            || Shipped.find("<h\\d id=\"([^\"]*)\"", html(target)).contains(link.getFragment()));
  }

  private static List<String> links(Path page) {
    return Shipped.find("<(?:a href|img src)=\"([^\"]*)\"", html(page));
  }

  private static String html(Path page) {
    return RENDERER.render(Parser.builder().build().parse(Shipped.text(page.toString())));
  }
}
