package dev.prone.bridge.prometheus;

import dev.prone.support.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A series selector as PromQL writes it, such as {@code node_load1{job=~"web.*"}}. */
public final class SeriesSelector {
  private static final Pattern METRIC = Pattern.compile("\\s*([a-zA-Z_:][\\w:]*)?\\s*(\\{)?");
  private static final String QUOTED =
      "\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|`[^`]*+`";
  private static final Pattern MATCHER =
      Pattern.compile(
          "\\s*([a-zA-Z_]\\w*+|"
              + QUOTED
              + ")\\s*(?:(=~|!~|!=|=)\\s*("
              + QUOTED
              + "))?\\s*(?:,|(?=}))",
          Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\\"'n])");

  /** One condition on a label. */
  record Term(String label, String operator, String value) {}

  private final List<Predicate<Map<String, String>>> conditions;

  public SeriesSelector(String text) {
    conditions = terms(text).orElse(List.of()).stream().map(SeriesSelector::condition).toList();
    if (conditions.isEmpty()) {
      throw new BadInputException(
          "'%s' is no series selector. Give one like node_load1 or {job=\"node\",__name__=~\"node_load.*\"}."
              .formatted(text));
    }
  }

  /** Empty if the text is no selector. */
  static Optional<List<Term>> terms(String text) {
    List<Term> terms = new ArrayList<>();
    Matcher metric = METRIC.matcher(text);
    int at = metric.lookingAt() ? metric.end() : 0;
    if (metric.group(1) != null) {
      terms.add(new Term(PrometheusSeries.NAME, "=", metric.group(1)));
    }
    boolean braced = metric.group(2) != null;
    Matcher term = MATCHER.matcher(text);
    for (; braced && term.region(at, text.length()).lookingAt(); at = term.end()) {
      String label = unquoted(term.group(1));
      if (term.group(2) != null) {
        terms.add(new Term(label, term.group(2), unquoted(term.group(3))));
      } else if (label.equals(term.group(1))) {
        return Optional.empty();
      } else {
        terms.add(new Term(PrometheusSeries.NAME, "=", label));
      }
    }
    boolean whole = text.substring(at).strip().equals(braced ? "}" : "");
    return whole && !terms.isEmpty() ? Optional.of(terms) : Optional.empty();
  }

  private static String unquoted(String text) {
    if ("\"'`".indexOf(text.charAt(0)) < 0) {
      return text;
    }
    String inner = text.substring(1, text.length() - 1);
    return text.startsWith("`")
        ? inner
        : ESCAPE.matcher(inner).replaceAll(found -> found.group(1).equals("n") ? "\n" : "$1");
  }

  /**
   * As in Prometheus, a missing label is an empty one, and a pattern must match the whole value.
   */
  private static Predicate<Map<String, String>> condition(Term term) {
    Predicate<String> fits =
        term.operator().endsWith("~") ? pattern(term.value()) : term.value()::equals;
    boolean wanted = !term.operator().startsWith("!");
    return labels -> fits.test(labels.getOrDefault(term.label(), "")) == wanted;
  }

  private static Predicate<String> pattern(String regex) {
    try {
      return com.google.re2j.Pattern.compile(regex, com.google.re2j.Pattern.DOTALL)::matches;
    } catch (com.google.re2j.PatternSyntaxException e) {
      throw new BadInputException(
          "The pattern '%s' has a mistake: %s. Write it as in PromQL."
              .formatted(regex, e.getDescription()),
          e);
    }
  }

  boolean selects(PrometheusSeries series) {
    return conditions.stream().allMatch(condition -> condition.test(series.labels()));
  }
}
