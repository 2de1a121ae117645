package dev.prone.format.output;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.shared.Extras;
import dev.prone.support.Internal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A forecast that is too wide for one record, as several. Each is a forecast record of some of the
 * channels, which also says which {@code part} it is of how many {@code parts}.
 */
@Internal
public final class FieldParts {
  public static final String PART = "part";
  public static final String PARTS = "parts";

  /** Ten times a number's text. */
  private static final long HEAP_PER_NUMBER = 200;

  private FieldParts() {}

  public static boolean areNeeded(Forecast forecast) {
    return ForecastRecord.mostBytes(forecast) > RecordFormat.MAX_BYTES;
  }

  /** Whether this heap has room to write the parts, and to join them again. */
  public static boolean areAffordable(Forecast forecast, long heap) {
    long paths = (forecast.lower() == null ? 1L : 3L) + forecast.levels().size();
    long numbers = paths * forecast.values().length * forecast.values()[0].length;
    return numbers * HEAP_PER_NUMBER <= heap;
  }

  public static List<byte[]> split(String stream, Forecast forecast) {
    List<Forecast> slices = new ArrayList<>();
    int width = forecast.channels().size();
    for (int from = 0, count = width; from < width; from += count) {
      count = Math.min(count, width - from);
      while (count > 1 && areNeeded(slice(forecast, from, from + count))) {
        count = count * 7 / 8;
      }
      slices.add(slice(forecast, from, from + count));
    }
    return IntStream.range(0, slices.size())
        .mapToObj(i -> ForecastRecord.write(opening(i, slices.size()), stream, slices.get(i)))
        .toList();
  }

  private static Forecast slice(Forecast whole, int from, int to) {
    return whole
        .mapped(
            whole.channels().subList(from, to),
            Arrays.copyOfRange(whole.observed(), from, to),
            paths -> Arrays.copyOfRange(paths, from, to),
            whole.allDigits())
        .with(Extras.NONE);
  }

  private static byte[] opening(int part, int parts) {
    return JsonBytes.ascii("{\"%s\":%s,\"%s\":%s,".formatted(PART, part, PARTS, parts));
  }

  /** Which of how many a record is, read from its first bytes. */
  public record Place(int part, int parts) {}

  public static Place place(byte[] record) {
    try (JsonParser json = Json.FACTORY.createParser(record)) {
      json.nextToken();
      json.nextToken();
      int part = json.nextIntValue(-1);
      json.nextToken();
      return new Place(part, json.nextIntValue(-1));
    } catch (IOException foreign) {
      return new Place(-1, -1);
    }
  }

  /** The one forecast record that the parts make up, with every number as it was written. */
  public static byte[] join(List<byte[]> parts) {
    ObjectNode whole = Json.object();
    parts.forEach(part -> merge(Json.tree(part), whole));
    return Json.write(whole.remove(List.of(PART, PARTS)));
  }

  private static void merge(JsonNode part, ObjectNode into) {
    part.forEachEntry(
        (name, value) -> {
          if (value.isObject()) {
            merge(value, into.withObjectProperty(name));
          } else {
            into.set(name, value);
          }
        });
  }
}
