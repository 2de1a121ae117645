package dev.prone.format.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Time;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How all JSON is written: numbers that read back exactly, and null for what is unknown. */
@Internal
public final class Json {
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.JSON_DEPTH).build())
          .build();

  private Json() {}

  /**
   * Writes records, maps, lists, arrays and trees. A time becomes ISO 8601 or a plain number. A
   * number that is not finite becomes null, but a tree must be given it with {@code putPOJO}.
   */
  public static byte[] write(Object value) {
    try {
      return mapper().writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@link #write}. */
  public static String text(Object value) {
    return new String(write(value), StandardCharsets.UTF_8);
  }

  /** It writes as {@link #write} does, reads a null number as NaN, and skips unknown fields. */
  public static ObjectMapper mapper() {
    return Mapper.INSTANCE;
  }

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static JsonNode tree(byte[] json) {
    try {
      return mapper().readTree(json);
    } catch (IOException e) {
      throw new BadInputException("This is not JSON: " + e.getMessage(), e);
    }
  }

  /** Text as a JSON string, so that a log's reader can tell it from the line around it. */
  public static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private static void number(JsonGenerator json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }

  private static void numbers(JsonGenerator json, double[] values) throws IOException {
    json.writeStartArray();
    for (double value : values) {
      number(json, value);
    }
    json.writeEndArray();
  }

  private static void time(JsonGenerator json, @Nullable Time time) throws IOException {
    if (time instanceof Time.Dated dated) {
      json.writeString(dated.instant().toString());
    } else {
      number(json, time == null ? Double.NaN : time.value());
    }
  }

  private static <T> JsonSerializer<T> writing(Writer<T> writer) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator json, SerializerProvider unused)
          throws IOException {
        writer.write(json, value);
      }
    };
  }

  private static <T> JsonDeserializer<T> reading(Function<JsonNode, T> reader) {
    return new JsonDeserializer<>() {
      @Override
      public T deserialize(JsonParser json, DeserializationContext context) throws IOException {
        return reader.apply(context.readTree(json));
      }

      @Override
      public T getNullValue(DeserializationContext context) {
        return reader.apply(NullNode.getInstance());
      }
    };
  }

  /** NaN for all that is no number. */
  public static double number(JsonNode value) {
    return value.isNumber() ? value.doubleValue() : Double.NaN;
  }

  public static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(Json::number).toArray();
  }

  /** A kind's type, and those of its bounds that are finite. */
  private static ObjectNode kind(ChannelKind kind) {
    ObjectNode json = object().put("type", kind.type().label());
    return putFinite(putFinite(json, "min", kind.min()), "max", kind.max());
  }

  public static ObjectNode putFinite(ObjectNode json, String field, double value) {
    return Double.isFinite(value) ? json.put(field, value) : json;
  }

  private interface Writer<T> {
    void write(JsonGenerator json, T value) throws IOException;
  }

  /** Apart, since a mapper is slow to load and many commands need none. */
  private static final class Mapper {
    static final ObjectMapper INSTANCE =
        new ObjectMapper(FACTORY.copy())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .registerModule(
                new SimpleModule()
                    .addSerializer(double.class, writing(Json::number))
                    .addSerializer(Double.class, writing(Json::number))
                    .addSerializer(double[].class, writing(Json::numbers))
                    .addSerializer(Time.class, writing(Json::time))
                    .addSerializer(Instant.class, ToStringSerializer.instance)
                    .addSerializer(
                        ChannelKind.class, writing((json, of) -> json.writeTree(kind(of))))
                    .addDeserializer(double.class, reading(Json::number))
                    .addDeserializer(Double.class, reading(Json::number))
                    .addDeserializer(double[].class, reading(Json::numbers)));
  }
}
