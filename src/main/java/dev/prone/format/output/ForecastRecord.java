package dev.prone.format.output;

import static dev.prone.format.output.JsonBytes.NULL;
import static dev.prone.format.output.JsonBytes.ascii;
import static dev.prone.format.output.RecordFormat.MAX_BYTES;
import static dev.prone.format.output.RecordFormat.NUMBER_BYTES;
import static dev.prone.format.output.RecordFormat.nameBytes;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.forecast.Total.Estimate;
import dev.prone.forecast.shared.Extras;
import dev.prone.support.Digits;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a forecast, thinned to fewer steps, and then fewer channels, if it would not fit. */
final class ForecastRecord {

  private static final int TIME_BYTES = 42;
  private static final int HEAD_BYTES = 220;
  private static final int TOTAL_BYTES = 440;
  private static final int TOTAL_DIGITS = 7;
  private static final int PLAN_DIGITS = 12;
  private static final byte[] OPENING = ascii("{");
  private static final byte[] STREAM = ascii("\"stream\":");
  private static final byte[] SEQUENCE = field("sequence");
  private static final byte[] TIME = field("time");
  private static final byte[] STEP = field("step");
  private static final byte[] MODEL = field("model");
  private static final byte[] STATUS = field("status");
  private static final byte[] UNUSUAL = field("unusual");

  private static final byte[] OBSERVED = field("observed");
  private static final byte[] VALUES = field("values");
  private static final byte[] LOWER = field("lower");
  private static final byte[] UPPER = field("upper");

  private final JsonBytes json;
  private final byte[][] names;
  private final Rounding[] roundings;

  private ForecastRecord(List<String> channels, long mostBytes) {
    // Rounded numbers take a third of the longest.
    json = new JsonBytes(HEAD_BYTES + (int) mostBytes / 3);
    names = new byte[channels.size()][];
    roundings = new Rounding[names.length];
    Arrays.fill(roundings, Rounding.NONE);
    for (int c = 0; c < names.length; c++) {
      names[c] = JsonBytes.quoted(channels.get(c));
    }
  }

  private static byte[] field(String name) {
    return ascii(",\"" + name + "\":");
  }

  static byte[] write(String stream, Forecast forecast) {
    return write(OPENING, stream, forecast);
  }

  /** The opening is a brace, and any fields that come first. */
  static byte[] write(byte[] opening, String stream, Forecast forecast) {
    long bytes = mostBytes(forecast);
    if (bytes > MAX_BYTES) {
      return thinned(opening, stream, forecast);
    }
    ForecastRecord record = new ForecastRecord(forecast.channels(), bytes);
    Arrays.setAll(record.roundings, c -> Rounding.of(forecast, c));
    record.head(opening, stream, forecast);
    record.observed(forecast.observed());
    record.paths(VALUES, forecast.values());
    record.paths(LOWER, forecast.lower());
    record.paths(UPPER, forecast.upper());
    record.quantiles(forecast.levels(), forecast.quantiles());
    record.times(forecast.times());
    record.extras(forecast);
    return record.json.raw('}').toArray();
  }

  static long mostBytes(Forecast forecast) {
    int arrays = (forecast.lower() == null ? 1 : 3) + forecast.levels().size();
    long bytes = (long) forecast.times().size() * TIME_BYTES;
    bytes += forecast.levels().size() * (NUMBER_BYTES + 5L);
    for (Extras.Control control : forecast.extras().controls()) {
      bytes += nameBytes(control.name()) + (control.plan().length + 3L) * NUMBER_BYTES;
    }
    for (Total total : forecast.totals()) {
      bytes += nameBytes(total.channel()) + TOTAL_BYTES;
    }
    for (String channel : forecast.extrapolated()) {
      bytes += nameBytes(channel) + NUMBER_BYTES;
    }
    for (int c = 0; c < forecast.values().length && bytes <= MAX_BYTES; c++) {
      bytes += (arrays + 1) * nameBytes(forecast.channels().get(c));
      bytes += (arrays * (long) forecast.values()[c].length + 1) * NUMBER_BYTES;
    }
    return bytes;
  }

  private static byte[] thinned(byte[] opening, String stream, Forecast forecast) {
    int timeBytes = forecast.times().isEmpty() ? 0 : TIME_BYTES;
    int kept = 0;
    long names = 0;
    for (String channel : forecast.channels()) {
      if (names + nameBytes(channel) + (kept + 1L) * NUMBER_BYTES + timeBytes > MAX_BYTES) {
        break;
      }
      names += nameBytes(channel);
      kept++;
    }
    long room = (MAX_BYTES - names) / ((long) NUMBER_BYTES * kept + timeBytes);
    int steps = (int) Math.min(forecast.values()[0].length, room);
    double[][] values = new double[kept][];
    Arrays.setAll(values, c -> Arrays.copyOf(forecast.values()[c], steps));
    ForecastRecord record = new ForecastRecord(forecast.channels().subList(0, kept), MAX_BYTES);
    record.head(opening, stream, forecast);
    record.put("thinned", true);
    record.put("wholeChannels", forecast.channels().size());
    record.put("wholeSteps", forecast.values()[0].length);
    record.json.raw(OBSERVED).raw(NULL);
    record.paths(VALUES, values);
    record.paths(LOWER, null);
    record.paths(UPPER, null);
    record.times(forecast.times().stream().limit(steps).toList());
    return record.json.raw('}').toArray();
  }

  private void head(byte[] opening, String stream, Forecast forecast) {
    json.raw(opening).raw(STREAM).raw(JsonBytes.quoted(stream));
    json.raw(SEQUENCE).count(forecast.sequence());
    json.raw(TIME).time(forecast.time());
    json.raw(STEP).number(forecast.step());
    json.raw(MODEL).count(forecast.model());
    json.raw(STATUS).raw(JsonBytes.quoted(forecast.status().label()));
    json.raw(UNUSUAL).number(forecast.unusual());
    if (forecast.observables()) {
      put("observables", true);
    }
  }

  private void quantiles(List<Double> levels, double[][][] quantiles) {
    if (!levels.isEmpty()) {
      json.raw(field("quantiles"));
      for (int q = 0; q < levels.size(); q++) {
        json.raw(q == 0 ? '{' : ',').raw('"').number(levels.get(q)).raw('"');
        paths(ascii(":"), quantiles[q]);
      }
      json.raw('}');
    }
  }

  /** For the fields that few forecasts have. */
  private void put(String name, Object value) {
    json.raw(field(name)).raw(Json.write(value));
  }

  private void times(List<Time> times) {
    if (!times.isEmpty()) {
      put("times", times);
    }
  }

  private void extras(Forecast forecast) {
    if (!forecast.extras().controls().isEmpty()) {
      Map<String, Control> controls = new LinkedHashMap<>();
      forecast.extras().controls().forEach(each -> controls.put(each.name(), Control.of(each)));
      put("controls", controls);
    }
    if (!forecast.extrapolated().isEmpty()) {
      put("extrapolated", forecast.extrapolated());
    }
    if (!forecast.totals().isEmpty()) {
      put(
          "totals",
          forecast.totals().stream()
              .collect(
                  groupingBy(Total::channel, LinkedHashMap::new, mapping(Period::of, toList()))));
    }
  }

  private record Control(double observed, double[] plan) {
    /** Values between those that were given have digits that mean nothing. */
    static Control of(Extras.Control control) {
      return new Control(
          Digits.round(control.observed(), PLAN_DIGITS),
          Arrays.stream(control.plan()).map(value -> Digits.round(value, PLAN_DIGITS)).toArray());
    }
  }

  private record Period(Instant from, Instant to, Estimate sum, Estimate mean, Estimate max) {
    static Period of(Total total) {
      return new Period(
          total.from(),
          total.to(),
          rounded(total.sum()),
          rounded(total.mean()),
          rounded(total.max()));
    }

    private static Estimate rounded(Estimate of) {
      // A level far from zero needs more digits to show its interval.
      double ratio = Math.abs(of.value()) / (of.upper() - of.lower());
      int digits = TOTAL_DIGITS + (ratio > 1e4 ? TOTAL_DIGITS : 0);
      return new Estimate(
          Digits.round(of.value(), digits),
          Digits.round(of.lower(), digits),
          Digits.round(of.upper(), digits));
    }
  }

  private void observed(double[] values) {
    json.raw(OBSERVED);
    for (int c = 0; c < names.length; c++) {
      json.raw(c == 0 ? '{' : ',').raw(names[c]).raw(':').number(values[c]);
    }
    json.raw('}');
  }

  private void paths(byte[] field, double @Nullable [][] paths) {
    json.raw(field);
    if (paths == null) {
      json.raw(NULL);
      return;
    }
    for (int c = 0; c < names.length; c++) {
      json.raw(c == 0 ? '{' : ',').raw(names[c]).raw(':').numbers(paths[c], roundings[c]);
    }
    json.raw('}');
  }
}
