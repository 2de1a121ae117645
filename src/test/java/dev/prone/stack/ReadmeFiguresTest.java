package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The README's results are those of the manual, where a test or the benchmark stands behind each.
 */
class ReadmeFiguresTest {
  private static final String FIGURE = "(?<![\\w.,-])(\\d+(?:[.,]\\d+)*)";

  /** The rows of the README's tables that begin with a link to their method. */
  static List<String> rows() {
    return Shipped.find("(?m)^(\\| \\[.*)$", Shipped.text("README.md"));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void aRowsFiguresStandInTheSectionThatItLinksTo(String row) {
    URI link = URI.create(Shipped.find("]\\(([^)]+)\\)", row).get(0));
    String results = row.substring(row.indexOf('|', 1));

    assertThat(Shipped.find(FIGURE, results))
        .isNotEmpty()
        .isSubsetOf(Shipped.find(FIGURE, section(link)));
  }

  /** As far as the next heading; with no fragment, the whole page. */
  private static String section(URI link) {
    String page = Shipped.text(link.getPath());
    if (link.getFragment() == null) {
      return page;
    }
    String heading = "^#+ " + link.getFragment().replace("-", "\\W+") + "$";
    return Shipped.find("(?ims)" + heading + "(.*?)(?:^#+ |\\z)", page).get(0);
  }
}
