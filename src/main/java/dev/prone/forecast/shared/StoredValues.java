package dev.prone.forecast.shared;

import dev.prone.forecast.Time;
import dev.prone.support.State;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Converts a field's value to one of the few types that a {@link State} holds, and back. */
final class StoredValues {
  private StoredValues() {}

  static Object stored(Object value, Type type) {
    if (value instanceof Integer number) {
      return number.longValue();
    } else if (value instanceof Float number) {
      return number.doubleValue();
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof Time.Dated time) {
      return new State()
          .put("second", time.instant().getEpochSecond())
          .put("nano", time.instant().getNano());
    } else if (value instanceof Time time) {
      return new State().put("plain", time.value());
    } else if (value instanceof int[] numbers) {
      ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * numbers.length);
      bytes.asIntBuffer().put(numbers);
      return bytes.array();
    } else if (value instanceof NumberedChannels names) {
      return (long) names.size();
    } else if (value instanceof SortedMap<?, ?> points) {
      return new double[][] {numbers(points.keySet()), numbers(points.values())};
    } else if (value instanceof Map<?, ?> map) {
      State entries = new State();
      map.forEach((name, entry) -> entries.set((String) name, stored(entry, element(type))));
      return entries;
    } else if (value instanceof List<?> list) {
      return storedList(list, element(type));
    } else if (value instanceof Object[] array && !(value instanceof double[][])) {
      return storedList(Arrays.asList(array), element(type));
    }
    boolean bound =
        value.getClass().getName().startsWith("dev.prone.") && !(value instanceof State);
    return bound ? StateBinder.saveNested(value) : value;
  }

  private static double[] numbers(Collection<?> boxed) {
    return boxed.stream().mapToDouble(Double.class::cast).toArray();
  }

  private static Object storedList(List<?> list, Class<?> element) {
    if (element == Double.class) {
      return numbers(list);
    } else if (element == double[].class) {
      return list.stream().map(double[].class::cast).toArray(double[][]::new);
    }
    return element == String.class
        ? list.stream().map(String.class::cast).toArray(String[]::new)
        : list.stream().map(StateBinder::save).toArray(State[]::new);
  }

  static Object restored(Object stored, Type type) {
    if (type instanceof ParameterizedType && stored instanceof State entries) {
      Map<String, Object> map = new LinkedHashMap<>();
      entries.fields().forEach((name, entry) -> map.put(name, restored(entry, element(type))));
      return map;
    } else if (type instanceof ParameterizedType generic
        && generic.getRawType() == NavigableMap.class) {
      double[][] rows = (double[][]) stored;
      Map<Double, Double> points = new TreeMap<>();
      IntStream.range(0, rows[0].length).forEach(i -> points.put(rows[0][i], rows[1][i]));
      return points;
    } else if (!(type instanceof Class<?> wanted)) {
      return stored instanceof Long count
          ? new NumberedChannels(Math.toIntExact(count))
          : new ArrayList<>(restoredList(stored, element(type)));
    } else if (wanted == int.class) {
      return Math.toIntExact((Long) stored);
    } else if (wanted == float.class) {
      return ((Double) stored).floatValue();
    } else if (wanted.isEnum()) {
      return Arrays.stream(wanted.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(stored))
          .findFirst()
          .orElseThrow();
    } else if (wanted == int[].class) {
      IntBuffer numbers = ByteBuffer.wrap((byte[]) stored).asIntBuffer();
      int[] array = new int[numbers.remaining()];
      numbers.get(array);
      return array;
    } else if (stored instanceof State[] children) {
      Object[] array = (Object[]) Array.newInstance(element(type), children.length);
      return restoredList(children, element(type)).toArray(array);
    } else if (stored instanceof State child && wanted != State.class) {
      return wanted == Time.class ? time(child) : StateBinder.restoreNested(wanted, child);
    }
    return stored;
  }

  private static List<?> restoredList(Object stored, Class<?> element) {
    if (stored instanceof State[] children) {
      return Arrays.stream(children).map(child -> StateBinder.restore(element, child)).toList();
    } else if (stored instanceof double[][] rows) {
      return List.of(rows);
    }
    return stored instanceof double[] numbers
        ? Arrays.stream(numbers).boxed().toList()
        : List.of((String[]) stored);
  }

  private static Time time(State time) {
    return time.has("plain")
        ? new Time.Plain(time.getDouble("plain"))
        : new Time.Dated(Instant.ofEpochSecond(time.getLong("second"), time.getLong("nano")));
  }

  /** Of an array, a list, or a map by name. */
  private static Class<?> element(Type type) {
    return type instanceof ParameterizedType generic
        ? (Class<?>) generic.getActualTypeArguments()[generic.getRawType() == Map.class ? 1 : 0]
        : ((Class<?>) type).getComponentType();
  }
}
