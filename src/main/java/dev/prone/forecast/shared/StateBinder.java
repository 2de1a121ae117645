package dev.prone.forecast.shared;

import dev.prone.support.Internal;
import dev.prone.support.State;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an object into a {@link State} and back. Each field that is not static or transient is
 * stored under its own name, so <em>renaming one changes the stored format</em>.
 *
 * <p>A final field is filled in place, and so its array must keep its length and begin as zeros.
 * Any other gets a new object, from a record's constructor or else from one with no parameters.
 * Neither null nor a final array of zeros is stored, and a field that the state lacks keeps its
 * first value. A field whose class has its own {@code save()} and {@code restore(State)} is left to
 * those.
 */
@Internal
public final class StateBinder {
  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields =
              Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                  .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                  .filter(
                      each -> (each.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                  .sorted(Comparator.comparing(Field::getName))
                  .toList();
          fields.forEach(field -> field.setAccessible(true));
          return fields;
        }
      };

  private static final ClassValue<Optional<Method>> RESTORERS =
      new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .filter(each -> each.getName().equals("restore") && each.getParameterCount() == 1)
              .findAny();
        }
      };

  private StateBinder() {}

  /** Shares the object's arrays. */
  public static State save(Object owner) {
    State state = new State();
    for (Field field : FIELDS.get(owner.getClass())) {
      Object value = read(field, owner);
      boolean filled = Modifier.isFinal(field.getModifiers()) && !owner.getClass().isRecord();
      if (value != null && !(filled && isZeros(value))) {
        state.set(field.getName(), StoredValues.stored(value, field.getGenericType()));
      }
    }
    return state;
  }

  private static boolean isZeros(Object value) {
    Class<?> element = value.getClass().getComponentType();
    return element != null
        && Objects.deepEquals(value, Array.newInstance(element, Array.getLength(value)));
  }

  static Object saveNested(Object value) {
    return RESTORERS.get(value.getClass()).isEmpty()
        ? save(value)
        : reflect(() -> value.getClass().getMethod("save").invoke(value));
  }

  static Object restoreNested(Class<?> type, State state) {
    Optional<Method> own = RESTORERS.get(type);
    return own.isEmpty() ? restore(type, state) : reflect(() -> own.get().invoke(null, state));
  }

  /** Makes an object of this class. */
  public static <T> T restore(Class<T> type, State state) {
    RecordComponent[] components =
        type.isRecord() ? type.getRecordComponents() : new RecordComponent[0];
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    @Nullable Object[] arguments = new Object[components.length];
    for (int i = 0; i < arguments.length; i++) {
      Object stored = state.fields().get(components[i].getName());
      arguments[i] =
          stored == null ? null : StoredValues.restored(stored, components[i].getGenericType());
    }
    T made =
        reflect(
            () -> {
              Constructor<T> constructor = type.getDeclaredConstructor(types);
              constructor.setAccessible(true);
              return constructor.newInstance(arguments);
            });
    return type.isRecord() ? made : load(made, state);
  }

  /** Sets the fields of an object that has just been made, and returns it. */
  public static <T> T load(T owner, State state) {
    for (Field field : FIELDS.get(owner.getClass())) {
      Object stored = state.fields().get(field.getName());
      if (stored != null && Modifier.isFinal(field.getModifiers())) {
        fill(read(field, owner), stored, field);
      } else if (stored != null) {
        reflect(
            () -> {
              field.set(owner, StoredValues.restored(stored, field.getGenericType()));
              return owner;
            });
      }
    }
    return owner;
  }

  @SuppressWarnings("unchecked") // Both lists have the field's type.
  private static void fill(Object value, Object stored, Field field) {
    if (value instanceof List<?> list) {
      list.clear();
      ((List<Object>) list).addAll((List<?>) StoredValues.restored(stored, field.getGenericType()));
    } else if (stored instanceof State child) {
      load(value, child);
    } else {
      Object array =
          stored instanceof State[]
              ? stored
              : StoredValues.restored(stored, field.getGenericType());
      int length = Array.getLength(value);
      if (Array.getLength(array) != length) {
        throw new IllegalStateException(
            "The saved '%s' has the length %d, not %d"
                .formatted(field.getName(), Array.getLength(array), length));
      }
      if (array instanceof State[] children) {
        IntStream.range(0, length).forEach(i -> load(Array.get(value, i), children[i]));
      } else {
        System.arraycopy(array, 0, value, 0, length);
      }
    }
  }

  static Object read(Field field, Object owner) {
    return reflect(() -> field.get(owner));
  }

  private interface Reflection<T> {
    T get() throws ReflectiveOperationException;
  }

  private static <T> T reflect(Reflection<T> call) {
    try {
      return call.get();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(Objects.requireNonNullElse(e.getCause(), e));
    }
  }
}
