package dev.prone.recording.time;

import dev.prone.recording.DateOrder;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Settles whether 03/04/2021 is in March or in April, from all the dates of a column. */
public final class DateEvidence {
  private final Map<DateOrder, Long> impossible = new EnumMap<>(DateOrder.class);
  private final Map<DateOrder, Long> nextDays = new EnumMap<>(DateOrder.class);
  private @Nullable Day previous;
  private String example = "";
  private long cells;
  private long dates;
  private boolean orderMatters;

  public void see(Day day, String cell) {
    if (day.separator() == Day.SURE) {
      return;
    }
    example = cells++ == 0 ? cell : example;
    if (day.equals(previous)) {
      return;
    }
    dates++;
    orderMatters |= !Objects.equals(day.dmy(), day.mdy());
    for (DateOrder order : DateOrder.values()) {
      LocalDate date = day.in(order);
      LocalDate before = previous == null ? null : previous.in(order);
      impossible.merge(order, date == null ? 1L : 0L, Long::sum);
      if (date != null
          && before != null
          && Math.abs(date.toEpochDay() - before.toEpochDay()) == 1) {
        nextDays.merge(order, 1L, Long::sum);
      }
    }
    previous = day;
  }

  /** The one order that the dates allow, or a refusal. */
  public DateOrder settle(Remarks remarks) {
    if (previous == null) {
      return DateOrder.YMD;
    }
    List<DateOrder> open = possible(previous.separator());
    if (open.size() == 1 || (!orderMatters && !open.contains(DateOrder.YMD))) {
      return open.get(0);
    }
    // With one row to a date, a run of days is as likely a run of months.
    List<DateOrder> running = open.stream().filter(nextDays::containsKey).toList();
    if (running.size() == 1 && (cells > 2 * dates || running.contains(DateOrder.YMD))) {
      return assume(running.get(0), "only then does one day follow another", remarks);
    }
    if (previous.separator() == '.' && open.contains(DateOrder.DMY)) {
      return assume(DateOrder.DMY, "that is the custom with dots", remarks);
    }
    throw new Refusal(
        "Dates such as %s are ambiguous: nothing in the file tells the day from the month. Give %s.",
        Remarks.quote(example),
        open.stream().map(DateEvidence::flag).collect(Collectors.joining(" or ")));
  }

  private List<DateOrder> possible(char separator) {
    List<DateOrder> open = new ArrayList<>(impossible.keySet());
    open.removeIf(
        order -> impossible.getOrDefault(order, 0L) > Collections.min(impossible.values()));
    // A two-digit year seldom comes first, so it takes a run of days, or dashes, to suggest it.
    long others =
        Math.max(
            nextDays.getOrDefault(DateOrder.DMY, 0L), nextDays.getOrDefault(DateOrder.MDY, 0L));
    long own = nextDays.getOrDefault(DateOrder.YMD, 0L);
    if (open.size() > 1 && (own < others || (own == others && separator != '-'))) {
      open.remove(DateOrder.YMD);
    }
    return open;
  }

  private DateOrder assume(DateOrder order, String why, Remarks remarks) {
    remarks.say(
        "Read dates such as %s as with %s, since %s.", Remarks.quote(example), flag(order), why);
    return order;
  }

  private static String flag(DateOrder order) {
    return "--date-order " + order.name().toLowerCase(Locale.ROOT);
  }
}
