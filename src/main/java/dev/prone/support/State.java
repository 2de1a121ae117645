package dev.prone.support;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What an object must remember, as a tree of named fields. Names let a later release read an
 * earlier one's state.
 *
 * <p>Arrays are shared, not copied: encode a saved state before its owner moves on, and restore
 * from a decoded state only once.
 */
@Internal
public final class State {
  private static final String SHAPE = "shape";

  private final Map<String, Object> fields = new LinkedHashMap<>();

  public State put(String name, long value) {
    return set(name, value);
  }

  public State put(String name, double value) {
    return set(name, value);
  }

  public State put(String name, boolean value) {
    return set(name, value);
  }

  public State put(String name, String value) {
    return set(name, value);
  }

  public State put(String name, byte[] values) {
    return set(name, values);
  }

  public State put(String name, long[] values) {
    return set(name, values);
  }

  public State put(String name, float[] values) {
    return set(name, values);
  }

  public State put(String name, double[] values) {
    return set(name, values);
  }

  public State put(String name, double[][] rows) {
    return set(name, rows);
  }

  public State put(String name, State child) {
    return set(name, child);
  }

  public State putStrings(String name, List<String> values) {
    return set(name, values.toArray(String[]::new));
  }

  public State putChildren(String name, List<State> children) {
    return set(name, children.toArray(State[]::new));
  }

  /**
   * Notes the constants by which an owner lays out its arrays. They are part of the format, and
   * {@link #requireShape} keeps a release that has changed them from misreading the state.
   */
  public State shaped(String shape) {
    return put(SHAPE, shape);
  }

  /** Fails unless the state was {@link #shaped} so: a new shape needs a migration. */
  public void requireShape(String shape) {
    if (!getString(SHAPE).equals(shape)) {
      throw new IllegalStateException(
          "The saved state has the shape '" + getString(SHAPE) + "', not '" + shape + "'");
    }
  }

  /** One that shares no array with this, and so outlasts its owner's next step. */
  public State copy() {
    State copy = new State();
    fields.forEach((name, value) -> copy.set(name, copyOf(value)));
    return copy;
  }

  private static Object copyOf(Object value) {
    if (value instanceof Object[] nested) {
      Object[] copy = nested.clone();
      Arrays.setAll(copy, i -> copyOf(nested[i]));
      return copy;
    } else if (value.getClass().isArray()) {
      int length = Array.getLength(value);
      Object copy = Array.newInstance(value.getClass().getComponentType(), length);
      System.arraycopy(value, 0, copy, 0, length);
      return copy;
    }
    return value instanceof State child ? child.copy() : value;
  }

  /** For migrations. */
  public void remove(String name) {
    fields.remove(name);
  }

  /** For migrations: gives each number of an array a field of its own. */
  public State unpack(String array, String... names) {
    Object numbers = get(array, Object.class);
    remove(array);
    for (int i = 0; i < names.length; i++) {
      set(names[i], Array.get(numbers, i));
    }
    return this;
  }

  /**
   * For migrations: moves those of these fields that it has into another state, and returns that.
   */
  public State moveTo(State other, String... names) {
    for (String name : names) {
      Object value = fields.remove(name);
      if (value != null) {
        other.set(name, value);
      }
    }
    return other;
  }

  /** For migrations. Does nothing if there is no such field. */
  public State rename(String from, String to) {
    Object value = fields.remove(from);
    return value == null ? this : set(to, value);
  }

  public boolean has(String name) {
    return fields.containsKey(name);
  }

  public long getLong(String name) {
    return get(name, Long.class);
  }

  public int getInt(String name) {
    return Math.toIntExact(getLong(name));
  }

  public double getDouble(String name) {
    return get(name, Double.class);
  }

  public boolean getBoolean(String name) {
    return get(name, Boolean.class);
  }

  public String getString(String name) {
    return get(name, String.class);
  }

  public byte[] getBytes(String name) {
    return get(name, byte[].class);
  }

  public long[] getLongs(String name) {
    return get(name, long[].class);
  }

  public float[] getFloats(String name) {
    return get(name, float[].class);
  }

  public double[] getDoubles(String name) {
    return get(name, double[].class);
  }

  public double[][] getRows(String name) {
    return get(name, double[][].class);
  }

  public State getChild(String name) {
    return get(name, State.class);
  }

  public List<String> getStrings(String name) {
    return List.of(get(name, String[].class));
  }

  public List<State> getChildren(String name) {
    return List.of(get(name, State[].class));
  }

  /** Every field, in the order in which it was put. */
  public Map<String, Object> fields() {
    return Collections.unmodifiableMap(fields);
  }

  /** The value must be of a type that {@code put} takes, and a list must be an array. */
  public State set(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  private <T> T get(String name, Class<T> type) {
    Object value = fields.get(name);
    if (value == null || !type.isInstance(value)) {
      throw new IllegalStateException(
          "The saved state has no " + type.getSimpleName() + " named '" + name + "'");
    }
    return type.cast(value);
  }
}
