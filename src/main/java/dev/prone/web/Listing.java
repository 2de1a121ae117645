package dev.prone.web;

import dev.prone.support.NaturalOrder;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A searched, sorted and paged view of the fleet. */
record Listing(Predicate<String> search, Sort sort, Order order, Query.Paging paging) {
  /** Each runs from worst to best, but for names, ranks and orders, which rise. */
  enum Sort {
    WORST,
    STREAM,
    SEEN,
    SKILL,
    RANK,
    ORDER,
    ALERTS,
    LEFT
  }

  enum Order {
    NORMAL,
    REVERSE
  }

  /** Over all streams, whatever the search. The silent are among those that need attention. */
  record Counts(long streams, long attention, long silent, long warming, long fine, long limited) {
    static Counts of(List<Summary> all) {
      long attention = all.stream().filter(each -> each.severity() > 0).count();
      long silent = all.stream().filter(each -> each.alerts().contains("silent")).count();
      long fine =
          all.stream()
              .filter(each -> each.severity() == 0 && "ready".equals(each.status()))
              .count();
      long limited = all.stream().filter(each -> each.limit() != null).count();
      return new Counts(
          all.size(), attention, silent, all.size() - attention - fine, fine, limited);
    }
  }

  /**
   * What is sent.
   *
   * @param total how many streams match
   * @param complete false if there are more streams than this instance has the memory to list
   */
  record Page(
      int total, int offset, int limit, boolean complete, Counts counts, List<Summary> streams) {}

  static Listing of(Query query) {
    return new Listing(
        query.search(),
        query.choice("sort", Sort.WORST),
        query.choice("order", Order.NORMAL),
        query.paging());
  }

  Page page(Collection<Summary> fleet, boolean complete) {
    List<Summary> all = List.copyOf(fleet);
    List<Summary> found =
        all.stream()
            .filter(summary -> search.test(summary.stream()))
            .sorted(comparator().thenComparing(Summary::stream, NaturalOrder::compare))
            .toList();
    return new Page(
        found.size(), paging.offset(), paging.limit(), complete, Counts.of(all), paging.of(found));
  }

  private Comparator<Summary> comparator() {
    return switch (sort) {
      case WORST ->
          falling(Summary::severity)
              .thenComparing(byTimeLeft())
              .thenComparing(falling(Listing::coarseRatio));
      case STREAM ->
          (first, second) ->
              (order == Order.NORMAL ? 1 : -1)
                  * NaturalOrder.compare(first.stream(), second.stream());
      case SEEN -> rising(summary -> Objects.requireNonNullElse(summary.lastSeen(), Instant.MIN));
      case SKILL -> falling(Summary::rankingRatio);
      case RANK -> rising(Summary::rank);
      case ORDER -> rising(Summary::order);
      case ALERTS -> falling(summary -> summary.alerts().size());
      case LEFT -> byTimeLeft().thenComparing(summary -> summary.limit() == null);
    };
  }

  /** Those that are passed, then by date. Steps and plain times come after all of those. */
  private Comparator<Summary> byTimeLeft() {
    return rising(Listing::due)
        .thenComparing(
            rising(summary -> summary.limit() == null ? null : summary.limit().timeLeft()));
  }

  private static @Nullable Instant due(Summary summary) {
    Summary.Nearest limit = summary.limit();
    if (limit == null || limit.timeLeft() == null) {
      return null;
    }
    return limit.timeLeft() == 0
        ? Instant.MIN
        : limit.expected() == null ? null : Instant.parse(limit.expected());
  }

  /** In tenths, so that streams that fare alike do not keep changing places. */
  private static @Nullable Double coarseRatio(Summary summary) {
    Double ratio = summary.rankingRatio();
    return ratio == null ? null : Math.floor(10 * ratio);
  }

  private <T extends Comparable<T>> Comparator<Summary> rising(Function<Summary, @Nullable T> key) {
    return unknownLast(key, order == Order.NORMAL ? 1 : -1);
  }

  private <T extends Comparable<T>> Comparator<Summary> falling(
      Function<Summary, @Nullable T> key) {
    return unknownLast(key, order == Order.NORMAL ? -1 : 1);
  }

  private static <T extends Comparable<T>> Comparator<Summary> unknownLast(
      Function<Summary, @Nullable T> key, int sign) {
    return (first, second) -> {
      T a = key.apply(first);
      T b = key.apply(second);
      return a == null || b == null ? Boolean.compare(a == null, b == null) : sign * a.compareTo(b);
    };
  }
}
