package dev.prone.web;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.format.config.Geometry;
import dev.prone.format.output.FieldPictures;
import dev.prone.format.output.FieldPictures.Oscillation;
import dev.prone.format.output.FieldPictures.Picture;
import dev.prone.format.output.FieldPictures.Scale;
import dev.prone.format.output.Json;
import dev.prone.recording.Geometries;
import dev.prone.support.Digits;
import dev.prone.support.Limits;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A stream's whole forecast, however wide, and pictures of it. */
final class Fields {
  /** What is drawn of a model record. */
  private record Modes(List<double[]> rightModes, List<Eigenvalue> eigenvalues) {
    List<Picture> pictures() {
      List<Oscillation> all =
          eigenvalues.stream()
              .map(
                  each -> new Oscillation(each.real, each.imaginary, each.residual, each.shapeReal))
              .toList();
      return rightModes.isEmpty()
          ? List.of()
          : FieldPictures.modes(all, rightModes, rightModes.get(0).length);
    }
  }

  private record Eigenvalue(double real, double imaginary, double residual, double[] shapeReal) {}

  private final Sources sources;
  private final Geometries geometries;

  /** A field's model is far larger than its forecast, and changes slowly. */
  private final Cache<String, @Nullable List<Picture>> modes =
      Caffeine.newBuilder()
          .maximumWeight(4 << 20)
          .weigher(
              (String stream, List<Picture> pictures) ->
                  1 + pictures.stream().mapToInt(picture -> picture.values().length).sum())
          .expireAfterWrite(Duration.ofSeconds(20))
          .build();

  Fields(Sources sources, Geometries geometries) {
    this.sources = sources;
    this.geometries = geometries;
  }

  /** As of the stream's latest status. */
  byte[] whole(String stream) {
    ConsumerRecord<String, byte[]> record = sources.status(stream);
    Status status = Status.of(record);
    if (status.forecast() != null && !status.forecast().thinned()) {
      return Records.embedded(record.value(), "forecast");
    }
    String cause = "The stream %s has no whole forecast yet, or retention has removed it.";
    String cure =
        "Send it another reading. A forecast of millions of values also needs a larger heap, or a shorter horizon.";
    return Optional.ofNullable(status.fieldPublished())
        .map(time -> Instant.parse(time).toEpochMilli())
        .flatMap(stamp -> sources.lookUp(topics -> topics.field(stream, stamp)))
        .orElseThrow(() -> new Problem(404, cause.formatted(Problem.quoted(stream)), cure));
  }

  /** An empty object for a stream with no geometry. */
  byte[] pictures(Query query) {
    String stream = query.stream();
    int wanted = query.number("ahead", Limits.HORIZON, 1, Limits.HORIZON);
    sources.status(stream);
    Optional<Geometry> geometry = geometries.of(stream);
    if (geometry.isEmpty()) {
      return Json.write(Json.object());
    }
    OneStep step = Replies.read(whole(stream), new OneStep(wanted)::read);
    List<Picture> pictures = step.pictures();
    Stream.ofNullable(modes.get(stream, this::modes))
        .flatMap(List::stream)
        .filter(mode -> mode.values().length == step.channels.size())
        .forEach(pictures::add);
    return Json.write(
        FieldPictures.drawn(geometry.get(), step.channels, pictures)
            .put("sequence", step.sequence)
            .put("horizon", step.horizon)
            .put("ahead", Math.min(wanted, step.horizon)));
  }

  /** Null if it has none yet, which is not cached. */
  private @Nullable List<Picture> modes(String stream) {
    return sources
        .lookUp(topics -> topics.model(stream))
        .map(model -> Replies.read(model, Modes.class).pictures())
        .filter(pictures -> !pictures.isEmpty())
        .orElse(null);
  }

  /** One step of a forecast record, or its last if it has fewer. */
  private static final class OneStep {
    private final int wanted;
    private final List<String> channels = new ArrayList<>();
    private final Map<String, double[]> fields = new HashMap<>();
    private long sequence;
    private int horizon = 1;

    OneStep(int wanted) {
      this.wanted = wanted;
    }

    OneStep read(JsonParser json) throws IOException {
      for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
        boolean byChannel = json.nextToken() == JsonToken.START_OBJECT;
        if (byChannel && Set.of("observed", "values", "lower", "upper").contains(field)) {
          fields.put(field, byChannel(json, field.equals("values")));
        } else if (field.equals("sequence")) {
          sequence = json.getLongValue();
        } else {
          json.skipChildren();
        }
      }
      return this;
    }

    private double[] byChannel(JsonParser json, boolean naming) throws IOException {
      DoubleStream.Builder values = DoubleStream.builder();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        if (naming) {
          channels.add(name);
        }
        values.add(json.nextToken() == JsonToken.START_ARRAY ? ofPath(json) : number(json));
      }
      return values.build().toArray();
    }

    private double ofPath(JsonParser json) throws IOException {
      double value = Double.NaN;
      for (int step = 1; json.nextToken() != JsonToken.END_ARRAY; step++) {
        value = step <= wanted ? number(json) : value;
        horizon = step;
      }
      return value;
    }

    private static double number(JsonParser json) throws IOException {
      return json.currentToken().isNumeric() ? json.getDoubleValue() : Double.NaN;
    }

    List<Picture> pictures() {
      double[] values = Objects.requireNonNull(fields.get("values"));
      double[] observed = fields.get("observed");
      double[] lower = fields.get("lower");
      double[] upper = fields.get("upper");
      String ahead = Digits.counted(Math.min(wanted, horizon), "step");
      List<Picture> pictures = new ArrayList<>();
      pictures.add(new Picture("Forecast, " + ahead + " ahead", Scale.READING, values));
      if (observed != null) {
        pictures.add(0, new Picture("Latest reading", Scale.READING, observed));
        pictures.add(FieldPictures.difference("Expected change", values, observed));
      }
      if (lower != null && upper != null) {
        pictures.add(FieldPictures.difference("Width of the interval", upper, lower));
      }
      return pictures;
    }
  }
}
