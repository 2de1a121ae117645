package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.dictionary.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A dictionary's parts to and from the words of the configuration file. */
public final class PartFormat {
  private static final List<String> TYPES =
      List.of("identity", "polynomial", "legendre", "fourier", "rbf", "pod", "terms", "class");

  /** Left out, the warm-up holds so many states for each centre. */
  private static final long STATES_PER_CENTRE = 10;

  private PartFormat() {}

  public static List<Part> read(JsonNode parts) {
    return read(Setting.of(parts));
  }

  static List<Part> read(Setting parts) {
    return parts.items().stream().map(part -> part.make(() -> part(part))).toList();
  }

  private static Part part(Setting part) {
    if (part.is("identity")) {
      return new Part.Identity();
    } else if (!part.node().isObject()) {
      throw part.expected(
          "a part such as {type: polynomial, degree: 2} or {type: terms, terms: [x]}");
    }
    return switch (part.require("polynomial", "type").word("type", TYPES)) {
      case "identity" -> identity(part);
      case "polynomial" -> polynomial(part);
      case "legendre" -> legendre(part);
      case "fourier" -> fourier(part);
      case "rbf" -> rbf(part);
      case "pod" -> pod(part);
      case "terms" -> terms(part);
      default -> custom(part);
    };
  }

  private static void allow(Setting part, String... keys) {
    List<String> known = new ArrayList<>(List.of(keys));
    known.add("type");
    part.fields(known);
  }

  private static Part identity(Setting part) {
    allow(part);
    return new Part.Identity();
  }

  private static Part polynomial(Setting part) {
    allow(part, "degree", "order", "tensor");
    return new Part.Polynomial(degree(part), part.get("tensor").flag());
  }

  private static Part legendre(Setting part) {
    allow(part, "degree", "order", "tensor", "domain");
    return new Part.Legendre(
        degree(part), part.get("tensor").flag(), domain(part.get("domain"), -1));
  }

  private static int degree(Setting part) {
    return part.require("3", "degree", "order").whole();
  }

  private static Part fourier(Setting part) {
    allow(part, "order", "degree", "domain", "period");
    int order = part.require("3", "order", "degree").whole();
    Setting given = part.get("domain", "period");
    return new Part.Fourier(
        order,
        part.get("period").isAbsent()
            ? domain(given, 0)
            : given.items().stream().map(PartFormat::period).toList());
  }

  private static Part.Interval period(Setting length) {
    return new Part.Interval(0, length.numberFrom(Double.MIN_VALUE, "a length above 0"));
  }

  private static List<Part.Interval> domain(Setting domain, double usualLow) {
    if (domain.isAbsent()) {
      return List.of(new Part.Interval(usualLow, 1));
    }
    return domain.node().path(0).isArray()
        ? domain.items().stream().map(PartFormat::interval).toList()
        : List.of(interval(domain));
  }

  private static Part.Interval interval(Setting interval) {
    List<Setting> ends = interval.items();
    if (ends.size() != 2) {
      throw interval.expected("[low, high], or a list of those with one for each variable");
    }
    return interval.make(() -> new Part.Interval(ends.get(0).number(), ends.get(1).number()));
  }

  private static Part rbf(Setting part) {
    allow(part, "centres", "centers", "warm-up", "warmup", "bandwidth", "epsilon");
    Setting centres = part.require("50", "centres", "centers");
    Setting warmUp = part.get("warm-up", "warmup");
    Setting given = part.get("bandwidth", "epsilon");
    double bandwidth =
        given.isAbsent() || given.is("auto")
            ? 0
            : given.numberFrom(Double.MIN_VALUE, "a number above 0, or auto");
    if (!centres.node().isArray()) {
      int count = centres.wholeFrom(1, "a count of 1 or more, or a list of points");
      int usual = (int) Math.min(STATES_PER_CENTRE * count, Integer.MAX_VALUE);
      return new Part.SampledRbf(count, warmUp.isAbsent() ? usual : warmUp.whole(), bandwidth);
    } else if (!warmUp.isAbsent()) {
      throw warmUp.fault("listed centres need no warm-up; remove it, or give a count of centres");
    }
    return new Part.Rbf(
        centres.items().stream().map(PartFormat::point).toArray(double[][]::new), bandwidth);
  }

  private static Part pod(Setting part) {
    if (!part.node().has("vectors")) {
      allow(part, "rank");
      return new Part.Pod(part.require("16", "rank").whole());
    }
    allow(part, "vectors", "offsets", "inputs");
    double[][] vectors =
        part.get("vectors").items().stream().map(PartFormat::point).toArray(double[][]::new);
    Setting offsets = part.get("offsets");
    Setting inputs = part.get("inputs");
    return new Part.Components(
        vectors,
        offsets.isAbsent() ? new double[vectors.length] : point(offsets),
        inputs.isAbsent() ? List.of() : inputs.items().stream().map(Setting::whole).toList());
  }

  private static double[] point(Setting point) {
    return point.items().stream().mapToDouble(Setting::number).toArray();
  }

  private static Part terms(Setting part) {
    allow(part, "terms");
    Setting terms = part.require("[x, x^3]", "terms");
    return terms.make(() -> new Part.Terms(terms.texts()));
  }

  private static Part custom(Setting part) {
    allow(part, "class", "name");
    return new Part.Custom(part.require("com.example.Energy", "class", "name").text());
  }

  public static ArrayNode write(List<Part> parts) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    parts.forEach(part -> write(part, array.addObject()));
    return array;
  }

  private static void write(Part part, ObjectNode json) {
    if (part instanceof Part.Polynomial polynomial) {
      json.put("type", "polynomial")
          .put("degree", polynomial.degree())
          .put("tensor", polynomial.tensor());
    } else if (part instanceof Part.Legendre legendre) {
      json.put("type", "legendre")
          .put("degree", legendre.degree())
          .put("tensor", legendre.tensor());
      writeDomain(legendre.domain(), json);
    } else if (part instanceof Part.Fourier fourier) {
      json.put("type", "fourier").put("order", fourier.order());
      writeDomain(fourier.domain(), json);
    } else if (part instanceof Part.Rbf rbf) {
      ArrayNode centres = json.put("type", "rbf").putArray("centres");
      Arrays.stream(rbf.centres())
          .forEach(point -> Arrays.stream(point).forEach(centres.addArray()::add));
      writeBandwidth(rbf.bandwidth(), json);
    } else if (part instanceof Part.SampledRbf sampled) {
      json.put("type", "rbf").put("centres", sampled.centres()).put("warm-up", sampled.warmUp());
      writeBandwidth(sampled.bandwidth(), json);
    } else if (part instanceof Part.Pod pod) {
      json.put("type", "pod").put("rank", pod.rank());
    } else if (part instanceof Part.Components components) {
      ArrayNode vectors = json.put("type", "pod").putArray("vectors");
      Arrays.stream(components.vectors())
          .forEach(vector -> Arrays.stream(vector).forEach(vectors.addArray()::add));
      Arrays.stream(components.offsets()).forEach(json.putArray("offsets")::add);
      if (!components.inputs().isEmpty()) {
        components.inputs().forEach(json.putArray("inputs")::add);
      }
    } else if (part instanceof Part.Terms terms) {
      terms.terms().forEach(json.put("type", "terms").putArray("terms")::add);
    } else if (part instanceof Part.Custom custom) {
      json.put("type", "class").put("class", custom.className());
    } else {
      json.put("type", "identity");
    }
  }

  private static void writeDomain(List<Part.Interval> domain, ObjectNode json) {
    ArrayNode intervals = json.putArray("domain");
    domain.forEach(interval -> intervals.addArray().add(interval.low()).add(interval.high()));
  }

  private static void writeBandwidth(double bandwidth, ObjectNode json) {
    if (bandwidth > 0) {
      json.put("bandwidth", bandwidth);
    }
  }
}
