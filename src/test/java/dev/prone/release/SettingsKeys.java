package dev.prone.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.prone.format.Configuration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The keys and words of a configuration, as its reader lists them when it meets an unknown one. */
final class SettingsKeys {
  private static final Pattern KNOWN = Pattern.compile("Known here: (.*)\\.\\)");

  private SettingsKeys() {}

  static List<String> list() {
    List<String> places =
        new ArrayList<>(
            List.of(
                "{*: 1}",
                "{defaults: {*: 1}}",
                "{streams: [{*: 1}]}",
                "{defaults: {preset: *}}",
                "{defaults: {sparse: {*: 1}}}",
                "{defaults: {sparse: {method: *}}}"));
    String types = "{defaults: {trial: {type: *}}}";
    places.add(types);
    known(types).forEach(type -> places.add(types.replace("*", type + ", *: 1")));
    return places.stream()
        .flatMap(place -> known(place).map(word -> place + " takes " + word))
        .toList();
  }

  private static Stream<String> known(String place) {
    Throwable refusal = catchThrowable(() -> Configuration.parse(place.replace("*", "nonsense")));
    assertThat(refusal).as(place).hasMessageFindingMatch(KNOWN.pattern());
    Matcher words = KNOWN.matcher(refusal.getMessage());
    return words.results().flatMap(found -> Stream.of(found.group(1).split(", ", -1)));
  }
}
