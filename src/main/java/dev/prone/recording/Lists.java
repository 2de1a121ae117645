package dev.prone.recording;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Longer copies of lists. */
public final class Lists {
  private Lists() {}

  public static <T> List<T> with(List<T> list, @Nullable T more) {
    return Stream.concat(list.stream(), Stream.ofNullable(more)).toList();
  }

  public static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
