package dev.prone.format.version1;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonToken;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a JSON object key by key: flat, nested, a pair, or in Telegraf's or Connect's wrapping. */
final class JsonObjects {
  private final ChannelValues flat = new ChannelValues();
  private final Map<String, double[]> plan = new LinkedHashMap<>();
  private @Nullable ChannelValues values;
  private @Nullable ChannelValues fields;
  private @Nullable ChannelValues x;
  private @Nullable ChannelValues y;
  private @Nullable Time time;
  private @Nullable Time likelyTime;
  private @Nullable String trajectory;
  private @Nullable String payload;
  private @Nullable ConnectTypes schema;
  private @Nullable List<Snapshot> batch;
  private double weight = 1;

  private JsonObjects() {}

  /** Of objects, and of arrays of them at any depth. */
  static List<Snapshot> snapshots(List<JsonValue> records) {
    List<Snapshot> snapshots = new ArrayList<>();
    for (JsonValue record : records) {
      if (record.isArray()) {
        snapshots.addAll(snapshots(record.children()));
      } else {
        JsonObjects object = new JsonObjects();
        record.children().forEach(object::read);
        snapshots.addAll(object.result());
      }
    }
    return snapshots;
  }

  private void read(JsonValue member) {
    String key = member.key();
    if (schema != null && schema.isTimestamp(key)) {
      readTime(member);
    } else if (schema != null && schema.isDecimal(key) && member.isText()) {
      flat.add(key, schema.decimal(key, member.text()));
    } else if (member.token().isStructStart()) {
      readStructure(member);
    } else {
      readScalar(member);
    }
  }

  private void readScalar(JsonValue member) {
    boolean isChannel = false;
    switch (member.key()) {
      case "time", "timestamp", "@timestamp", "Time", "Timestamp" -> readTime(member);
      case "ts", "datetime", "dateTime", "DateTime", "date_time" -> {
        if (Literals.time(member.text()) instanceof Time.Dated date) {
          likelyTime = date;
        } else {
          isChannel = true;
        }
      }
      case "trajectory" -> trajectory = member.isNull() ? null : member.text();
      case "stream" -> isChannel = !member.isNull() && !member.isText();
      case "plan", "values" -> isChannel = !member.isNull();
      case "schema" -> {
        schema = member.isNull() ? new ConnectTypes(member) : schema;
        isChannel = !member.isNull();
      }
      case "payload" -> {
        payload = member.isText() ? member.text() : null;
        isChannel = true;
      }
      case "weight" -> {
        weight = member.isNull() ? 1 : member.number();
        isChannel = true;
      }
      default -> isChannel = true;
    }
    if (isChannel) {
      flatten("", member, flat);
    }
  }

  private void readStructure(JsonValue member) {
    switch (member.key()) {
      case "time" -> readTime(member);
      case "values" -> values = numbers(member);
      case "x" -> x = numbers(member);
      case "y" -> y = numbers(member);
      case "schema" -> schema = new ConnectTypes(member);
      case "tags" -> {}
      case "plan" -> {
        plan.clear();
        member.children().forEach(control -> plan.put(control.key(), numbers(control).values()));
      }
      case "fields", "metrics", "payload" -> readWrapped(member);
      default -> flatten("", member, flat);
    }
  }

  private void readWrapped(JsonValue member) {
    if (member.isArray()) {
      batch = batch == null ? new ArrayList<>() : batch;
      batch.addAll(snapshots(member.children()));
    } else if (member.key().equals("payload")) {
      member.children().forEach(this::read);
    } else {
      fields = new ChannelValues();
      for (JsonValue field : member.children()) {
        flatten("", field, fields);
      }
    }
  }

  /** The first time counts, unless a later one is under the key "time". */
  private void readTime(JsonValue member) {
    if (member.isNull() || (time != null && !member.key().equals("time"))) {
      return;
    }
    if (member.isObject()) {
      time = new Time.Plain(member.children().get(0).number());
    } else if (member.token() == JsonToken.VALUE_NUMBER_INT && member.number() == 0) {
      time = new Time.Plain(0);
    } else {
      time = Literals.time(member.text());
    }
  }

  private static void flatten(String prefix, JsonValue value, ChannelValues into) {
    String name = prefix + value.key();
    if (value.token().isStructStart()) {
      value.children().forEach(child -> flatten(name + ".", child, into));
    } else if (value.isText()) {
      into.addQuoted(name, value.text());
    } else {
      into.add(name, value.number());
    }
  }

  private static ChannelValues numbers(JsonValue value) {
    ChannelValues numbers = new ChannelValues();
    for (JsonValue each : value.token().isStructStart() ? value.children() : List.of(value)) {
      if (value.isObject()) {
        numbers.add(each.key(), each.number());
      } else {
        numbers.numbers().add(each.number());
      }
    }
    return numbers;
  }

  private List<Snapshot> result() {
    if (batch != null) {
      return batch;
    }
    if (schema != null && payload != null) {
      return Version1Records.parts(payload.getBytes(UTF_8));
    }
    if (x != null && y != null) {
      return List.of(pair(x, y));
    }
    ChannelValues chosen = values != null ? values : fields != null ? fields : flat;
    Time when = time != null ? time : likelyTime;
    return List.of(new Reading(when, chosen.channels(), chosen.values(), trajectory, plan));
  }

  private Pair pair(ChannelValues from, ChannelValues to) {
    Map<String, Double> byName = new HashMap<>();
    for (String channel : to.channels()) {
      byName.put(channel, to.numbers().get(byName.size()));
    }
    double[] next = from.channels().stream().mapToDouble(byName::get).toArray();
    return new Pair(from.channels(), from.values(), next, weight);
  }
}
