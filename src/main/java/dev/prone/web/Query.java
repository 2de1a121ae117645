package dev.prone.web;

import io.javalin.http.Context;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** A request's parameters, checked. */
record Query(Context request) {
  static final String STREAMS = "/api/streams/";

  private static final int USUAL_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

  /** A stretch of a list. */
  record Paging(int offset, int limit) {
    <T> List<T> of(List<T> all) {
      int from = Math.min(offset, all.size());
      return all.subList(from, Math.min(from + limit, all.size()));
    }
  }

  /** The parameter {@code id} serves for ids that no path can carry, such as two dots. */
  String stream() {
    String named = request.queryParam("id");
    if (named != null) {
      return named;
    }
    // Javalin's own decoding takes an id's literal %2B for a plus sign.
    String path = request.path().replaceFirst("/$", "");
    String encoded = path.substring(STREAMS.length(), path.lastIndexOf('/'));
    try {
      return URLDecoder.decode(encoded.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Problem(
          400,
          "The id " + Problem.quoted(encoded) + " is not percent-encoded.",
          "Write a percent sign as %25.");
    }
  }

  Paging paging() {
    return new Paging(
        number("offset", 0, 0, Integer.MAX_VALUE), number("limit", USUAL_LIMIT, 1, MAX_LIMIT));
  }

  /** Whether a name holds the parameter {@code search}, in any case. */
  Predicate<String> search() {
    String given = request.queryParam("search");
    if (given == null || given.isEmpty()) {
      return name -> true;
    }
    String sought = given.toLowerCase(Locale.ROOT);
    return name -> name.toLowerCase(Locale.ROOT).contains(sought);
  }

  int number(String name, int usual, int least, int most) {
    String given = request.queryParam(name);
    if (given == null) {
      return usual;
    }
    long value = given.matches("\\d{1,10}") ? Long.parseLong(given) : -1;
    if (value < least || value > most) {
      throw bad(name, given, "Give a whole number from " + least + " to " + most + ".");
    }
    return (int) value;
  }

  <E extends Enum<E>> E choice(String name, E usual) {
    String given = request.queryParam(name);
    E[] choices = usual.getDeclaringClass().getEnumConstants();
    List<String> words =
        Arrays.stream(choices).map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    if (given != null && !words.contains(given)) {
      throw bad(name, given, "Give one of " + String.join(", ", words) + ".");
    }
    return given == null ? usual : choices[words.indexOf(given)];
  }

  private static Problem bad(String name, String given, String cure) {
    return new Problem(400, "The parameter " + name + " is " + Problem.quoted(given) + ".", cure);
  }
}
