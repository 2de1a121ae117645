package dev.prone.recording;

import dev.prone.format.input.FieldNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the columns, sensors or sheets that a user's words stand for. */
public record Names(List<String> names) {
  /** The items of an option, which is one item if a column has that name, commas and all. */
  public List<String> items(String option) {
    return option.contains(",") && !names.contains(option)
        ? Arrays.stream(option.split(",")).map(String::strip).filter(s -> !s.isEmpty()).toList()
        : List.of(option);
  }

  /** By the first of these to match: name, name in any case, stem, wildcards, position from 1. */
  public List<Integer> find(String item) {
    List<Predicate<String>> ways =
        new ArrayList<>(
            List.of(
                item::equals,
                item::equalsIgnoreCase,
                name -> FieldNames.stem(name).equalsIgnoreCase(item)));
    if (item.contains("*")) {
      String[] parts = item.split("\\*", -1);
      String glob = Arrays.stream(parts).map(Pattern::quote).collect(Collectors.joining(".*"));
      ways.add(Pattern.compile(glob).asMatchPredicate());
    }
    for (Predicate<String> way : ways) {
      List<Integer> found =
          IntStream.range(0, names.size()).filter(i -> way.test(names.get(i))).boxed().toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    int position = item.matches("\\d{1,9}") ? Integer.parseInt(item) : 0;
    return position >= 1 && position <= names.size() ? List.of(position - 1) : List.of();
  }

  /** The columns that some options name, of those that are there. */
  public List<Integer> findAll(List<String> options) {
    return options.stream()
        .flatMap(option -> items(option).stream())
        .flatMap(item -> find(item).stream())
        .toList();
  }

  /** The columns that a flag names, each of which must be there. */
  public List<Integer> require(String flag, String option) {
    List<Integer> found = new ArrayList<>();
    for (String item : items(option)) {
      if (!found.addAll(find(item))) {
        throw new Refusal(
            "It has no column %s for %s. Name one of %s.",
            Remarks.quote(item), flag, Remarks.quote(names));
      }
    }
    if (found.isEmpty()) {
      throw new Refusal("%s names no column. Name one of %s.", flag, Remarks.quote(names));
    }
    return found;
  }
}
