package dev.prone.web;

import dev.prone.forecast.RejectedException;
import dev.prone.format.input.Times;
import io.javalin.http.Context;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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

  /**
   * Of a route that takes these parameters, and {@code id} if it is of one stream. Any other is
   * refused.
   */
  static Query of(Context request, String... known) {
    List<String> names = new ArrayList<>(List.of(known));
    if (request.path().length() > STREAMS.length() && request.path().startsWith(STREAMS)) {
      names.add(0, "id");
    }
    for (String name : request.queryParamMap().keySet()) {
      if (!names.contains(name)) {
        throw new Problem(
            400,
            "This route has no parameter " + Problem.quoted(name) + ".",
            names.isEmpty() ? "It takes none." : "It takes " + String.join(", ", names) + ".");
      }
    }
    return new Query(request);
  }

  /** The parameter {@code id} serves for ids that no path can carry, such as two dots. */
  String stream() {
    String path = request.path().replaceFirst("/$", "");
    return streamIn(path.substring(0, path.lastIndexOf('/')));
  }

  /** The same, where the path ends with the id. */
  String wholeStream() {
    return streamIn(request.path());
  }

  private String streamIn(String path) {
    String named = request.queryParam("id");
    if (named != null) {
      return named;
    }
    // Javalin's own decoding takes an id's literal %2B for a plus sign.
    String encoded = path.substring(STREAMS.length());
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
    String sought = Objects.toString(request.queryParam("search"), "").toLowerCase(Locale.ROOT);
    return name -> sought.isEmpty() || name.toLowerCase(Locale.ROOT).contains(sought);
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

  boolean flag(String name) {
    String given = request.queryParam(name);
    if (given != null && !List.of("", "true", "false").contains(given)) {
      throw bad(name, given, "Give true or false.");
    }
    return given != null && !given.equals("false");
  }

  /** In seconds since the epoch, or as the plain number that it is. */
  double time(String name, double usual) {
    String given = request.queryParam(name);
    try {
      // A plus sign that was not encoded has become a space.
      return given == null
          ? usual
          : Times.parse(given.replaceFirst("(?<=:\\d\\d|\\.\\d{1,9}) (?=\\d\\d(:?\\d\\d)?$)", "+"))
              .value();
    } catch (RejectedException noTime) {
      throw bad(
          name, String.valueOf(given), "Give a time such as 2026-03-01T12:00:00Z, or a number.");
    }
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
