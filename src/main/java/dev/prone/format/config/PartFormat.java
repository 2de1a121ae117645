package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.dictionary.Part;
import dev.prone.format.output.Json;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A dictionary's parts to and from the words of the configuration file. */
public final class PartFormat {
  /** By type, the keys of a part, in all their spellings. */
  private static final Map<String, String> KEYS =
      new TreeMap<>(
          Map.of(
              "identity", "type",
              "polynomial", "degree order tensor type",
              "legendre", "degree order tensor domain type",
              "fourier", "order degree domain period type",
              "rbf", "centres centers warm-up warmup bandwidth epsilon type",
              "pod", "rank type",
              "terms", "terms type",
              "class", "class name type"));

  /** Left out, the warm-up holds so many states for each centre. */
  private static final long STATES_PER_CENTRE = 10;

  private PartFormat() {}

  public static List<Part> read(JsonNode parts) {
    return read(Setting.of(parts));
  }

  static List<Part> read(Setting parts) {
    return parts.each(
        part -> part.is("identity") ? new Part.Identity() : part.make(() -> part(part)));
  }

  private static Part part(Setting part) {
    if (!part.node().isObject()) {
      throw part.expected(
          "a part such as {type: polynomial, degree: 2} or {type: terms, terms: [x]}");
    }
    String type = part.require("polynomial", "type").word("type", KEYS.keySet());
    if (type.equals("pod") && part.node().has("vectors")) {
      return components(part);
    }
    part.fields(List.of(Objects.requireNonNull(KEYS.get(type)).split(" ", -1)));
    boolean tensor = part.get("tensor").flag();
    return switch (type) {
      case "polynomial" -> new Part.Polynomial(degree(part), tensor);
      case "legendre" -> new Part.Legendre(degree(part), tensor, domain(part, -1));
      case "fourier" ->
          new Part.Fourier(part.require("3", "order", "degree").whole(), domain(part, 0));
      case "rbf" -> rbf(part);
      case "pod" -> new Part.Pod(part.require("16", "rank").whole());
      case "terms" -> terms(part.require("[x, x^3]", "terms"));
      case "class" -> new Part.Custom(part.require("com.example.Energy", "class", "name").text());
      default -> new Part.Identity();
    };
  }

  private static int degree(Setting part) {
    return part.require("3", "degree", "order").whole();
  }

  private static List<Part.Interval> domain(Setting part, double usualLow) {
    Setting domain = part.get("domain", "period");
    if (domain.isAbsent()) {
      return List.of(new Part.Interval(usualLow, 1));
    } else if (part.node().has("period")) {
      return domain.each(length -> new Part.Interval(0, length.positive("a length above 0")));
    }
    return domain.node().path(0).isArray()
        ? domain.each(PartFormat::interval)
        : List.of(interval(domain));
  }

  private static Part.Interval interval(Setting interval) {
    if (interval.items().size() != 2) {
      throw interval.expected("[low, high], or a list of those with one for each variable");
    }
    double[] ends = point(interval);
    return interval.make(() -> new Part.Interval(ends[0], ends[1]));
  }

  private static Part rbf(Setting part) {
    Setting centres = part.require("50", "centres", "centers");
    Setting warmUp = part.get("warm-up", "warmup");
    Setting given = part.get("bandwidth", "epsilon");
    double bandwidth =
        given.isAbsent() || given.is("auto") ? 0 : given.positive("a number above 0, or auto");
    if (!centres.node().isArray()) {
      int count = centres.wholeFrom(1, "a count of 1 or more, or a list of points");
      int usual = (int) Math.min(STATES_PER_CENTRE * count, Integer.MAX_VALUE);
      return new Part.SampledRbf(count, warmUp.or(usual, Setting::whole), bandwidth);
    } else if (!warmUp.isAbsent()) {
      throw warmUp.fault("listed centres need no warm-up; remove it, or give a count of centres");
    }
    return new Part.Rbf(points(centres), bandwidth);
  }

  private static Part components(Setting part) {
    part.fields(List.of("vectors", "offsets", "inputs", "type"));
    double[][] vectors = points(part.get("vectors"));
    double[] offsets = part.get("offsets").or(new double[vectors.length], PartFormat::point);
    return new Part.Components(vectors, offsets, part.get("inputs").each(Setting::whole));
  }

  private static double[][] points(Setting points) {
    return points.each(PartFormat::point).toArray(double[][]::new);
  }

  private static double[] point(Setting point) {
    return point.items().stream().mapToDouble(Setting::number).toArray();
  }

  private static Part terms(Setting terms) {
    return terms.make(() -> new Part.Terms(terms.texts()));
  }

  /** To be written with {@link Json}. */
  public static JsonNode write(List<Part> parts) {
    return JsonNodeFactory.instance
        .arrayNode()
        .addAll(parts.stream().map(PartFormat::write).toList());
  }

  private static ObjectNode write(Part part) {
    if (part instanceof Part.Polynomial of) {
      return typed("polynomial").put("degree", of.degree()).put("tensor", of.tensor());
    } else if (part instanceof Part.Legendre of) {
      return with(
          of.domain(), typed("legendre").put("degree", of.degree()).put("tensor", of.tensor()));
    } else if (part instanceof Part.Fourier of) {
      return with(of.domain(), typed("fourier").put("order", of.order()));
    } else if (part instanceof Part.Rbf of) {
      return with(of.bandwidth(), typed("rbf").putPOJO("centres", of.centres()));
    } else if (part instanceof Part.SampledRbf of) {
      return with(
          of.bandwidth(), typed("rbf").put("centres", of.centres()).put("warm-up", of.warmUp()));
    } else if (part instanceof Part.Pod of) {
      return typed("pod").put("rank", of.rank());
    } else if (part instanceof Part.Components of) {
      ObjectNode json =
          typed("pod").putPOJO("vectors", of.vectors()).putPOJO("offsets", of.offsets());
      return of.inputs().isEmpty() ? json : json.putPOJO("inputs", of.inputs());
    } else if (part instanceof Part.Terms of) {
      return typed("terms").putPOJO("terms", of.terms());
    }
    return part instanceof Part.Custom of
        ? typed("class").put("class", of.className())
        : typed("identity");
  }

  private static ObjectNode typed(String type) {
    return Json.object().put("type", type);
  }

  private static ObjectNode with(List<Part.Interval> domain, ObjectNode json) {
    return json.putPOJO(
        "domain", domain.stream().map(each -> List.of(each.low(), each.high())).toList());
  }

  private static ObjectNode with(double bandwidth, ObjectNode json) {
    return bandwidth > 0 ? json.put("bandwidth", bandwidth) : json;
  }
}
