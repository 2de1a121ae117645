package dev.prone.forecast.shared;

import dev.prone.forecast.Settings;
import dev.prone.support.Internal;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that an object holds, by following its fields. Of a long list only a sample is
 * followed, so the time hardly grows with a stream's width.
 */
@Internal
public final class Footprint {
  private static final int HEADER = 16;
  private static final int REFERENCE = 4;

  /** For a number in a box, an entry of a map, or an object of another library. */
  private static final int OPAQUE = 32;

  private static final int SAMPLE = 32;

  private record Shape(int bytes, List<Field> references) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          int bytes = HEADER;
          List<Field> references = new ArrayList<>();
          for (Class<?> each = type; isOurs(each); each = each.getSuperclass()) {
            for (Field field : each.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers())) {
                bytes += width(field.getType());
                if (!field.getType().isPrimitive() && field.trySetAccessible()) {
                  references.add(field);
                }
              }
            }
          }
          return new Shape(bytes, references);
        }
      };

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(512));

  private Footprint() {}

  /** In bytes, without the settings, which streams share. */
  public static long of(Object root) {
    return new Footprint().weigh(root);
  }

  private long weigh(@Nullable Object value) {
    if (value == null || value instanceof Enum || value instanceof Settings || !seen.add(value)) {
      return 0;
    } else if (isOurs(value.getClass())) {
      return weighFields(value);
    } else if (value instanceof Object[] array) {
      return weighAll(Arrays.asList(array));
    } else if (value.getClass().isArray()) {
      return HEADER + (long) Array.getLength(value) * width(value.getClass().getComponentType());
    } else if (value instanceof Collection<?> elements) {
      return HEADER + weighAll(elements);
    } else if (value instanceof Map<?, ?> map) {
      return (map.size() + 1L) * OPAQUE + weighAll(map.keySet()) + weighAll(map.values());
    }
    return OPAQUE + (value instanceof String text ? text.length() : 0L);
  }

  private long weighFields(Object owner) {
    Shape shape = SHAPES.get(owner.getClass());
    long bytes = shape.bytes;
    for (Field field : shape.references) {
      bytes += weigh(StateBinder.read(field, owner));
    }
    return bytes;
  }

  private long weighAll(Collection<?> elements) {
    int count = Math.min(SAMPLE, elements.size());
    Iterator<?> inTurn = elements.iterator();
    long bytes = 0;
    for (int i = 0; i < count; i++) {
      int middle = (int) ((i + 0.5) * elements.size() / count);
      bytes +=
          REFERENCE + weigh(elements instanceof List<?> list ? list.get(middle) : inTurn.next());
    }
    return HEADER + bytes * elements.size() / Math.max(1, count);
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("dev.prone.");
  }

  private static int width(Class<?> type) {
    if (type == double.class || type == long.class) {
      return Long.BYTES;
    }
    return type == byte.class || type == boolean.class ? 1 : REFERENCE;
  }
}
