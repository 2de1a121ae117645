package dev.prone.recording.table;

import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.recording.DateOrder;
import dev.prone.recording.time.Stamp;
import dev.prone.recording.time.WallClock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A row is a day, and a column is a time of that day, as meter portals export. */
final class DayRows implements Assembler {
  private static final List<String> CHANNEL = List.of("value");
  private static final int FEWEST = 4;

  /** A clock, or a span from one, with a unit or a label around it. */
  private static final Pattern CLOCK =
      Pattern.compile("(?i)\\D*?(\\d\\d?[:h]\\d\\d(?::\\d\\d)?(?: ?[AP]M)?)(?!\\d).*");

  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)(?:h|hr|he|hh|hour|hora|stunde|period|interval|kwh?|value)?[ _]?(\\d{1,3})h?");

  private static final Pattern COMPACT = Pattern.compile("([01]\\d|2[0-4])([0-5][05])");
  private static final Pattern FLAG = Pattern.compile("(?i)flag|status|qual");

  /** A column, and how long after midnight its interval begins. */
  record Slot(CellReader cells, Duration clock) {}

  private final List<Slot> slots;

  /** The length of an interval, if they are numbered and not named by their clocks. */
  private final Duration numbered;

  private final ZoneId zone;
  private final WallClock wallClock = new WallClock(DateOrder.YMD, null);
  private final DoubleUnaryOperator screen;
  private final Consumer<Input> sink;

  DayRows(List<Slot> slots, ZoneId zone, Screens screens, Consumer<Input> sink) {
    this.slots = slots;
    this.zone = zone;
    this.sink = sink;
    CellReader first = slots.get(0).cells();
    numbered = NUMBERED.matcher(first.name()).matches() ? slots.get(1).clock() : Duration.ZERO;
    screen = screens.of(CHANNEL.get(0), first.missing());
  }

  /** None unless most of these columns are named by the times of a day. */
  static List<Slot> find(List<CellReader> all) {
    List<CellReader> values = all.stream().filter(c -> !FLAG.matcher(c.name()).find()).toList();
    // Without a leading zero, 2020 and 2025 are years.
    boolean compact = values.stream().anyMatch(c -> c.name().matches("0\\d{3}"));
    List<Slot> clocks = new ArrayList<>();
    List<CellReader> numbered = new ArrayList<>();
    for (CellReader cells : values) {
      String name = cells.name();
      Matcher clock = CLOCK.matcher(compact ? COMPACT.matcher(name).replaceFirst("$1:$2") : name);
      Stamp stamp = clock.matches() ? Stamp.parse(clock.group(1).replace('h', ':')) : null;
      if (stamp != null) {
        clocks.add(new Slot(cells, Duration.ofNanos(stamp.nanos())));
      } else if (NUMBERED.matcher(name).matches()) {
        numbered.add(cells);
      }
    }
    List<Slot> slots = clocks.isEmpty() ? numbered(numbered) : inOrder(clocks);
    boolean distinct = slots.stream().map(Slot::clock).distinct().count() * 3 > slots.size() * 2L;
    boolean most = slots.size() >= FEWEST && slots.size() * 2 > values.size();
    return most && distinct ? slots : List.of();
  }

  /**
   * Clocks that fall back once, and far, have passed midnight. Those that repeat are of the
   * autumn's hour.
   */
  private static List<Slot> inOrder(List<Slot> given) {
    int[] falls =
        IntStream.range(1, given.size())
            .filter(i -> given.get(i).clock().compareTo(given.get(i - 1).clock()) < 0)
            .toArray();
    List<Slot> slots = new ArrayList<>(given);
    if (falls.length == 1
        && given.get(falls[0] - 1).clock().minus(given.get(falls[0]).clock()).toHours() > 12) {
      slots
          .subList(falls[0], slots.size())
          .replaceAll(slot -> new Slot(slot.cells(), slot.clock().plusDays(1)));
    } else if (given.stream().map(Slot::clock).distinct().count() == given.size()) {
      slots.sort(Comparator.comparing(Slot::clock));
    }
    return slots;
  }

  /** The hours, half hours or quarters of a day, counted from 0 or from 1. */
  private static List<Slot> numbered(List<CellReader> columns) {
    int[] numbers =
        columns.stream().mapToInt(c -> Integer.parseInt(c.name().replaceAll("\\D", ""))).toArray();
    int count = numbers.length;
    // The longest day has 25 hours.
    int perHour = count / 24;
    if (!Set.of(24, 25, 48, 50, 96, 100).contains(count)
        || numbers[0] > 1
        || IntStream.range(0, count).anyMatch(i -> numbers[i] != numbers[0] + i)) {
      return List.of();
    }
    Duration length = Duration.ofHours(1).dividedBy(perHour);
    return IntStream.range(0, count)
        .mapToObj(i -> new Slot(columns.get(i), length.multipliedBy(i)))
        .toList();
  }

  @Override
  public boolean add(Row row, Place place) {
    if (!(place.time() instanceof Time.Dated day)) {
      return false;
    }
    ZonedDateTime midnight = day.instant().atZone(zone);
    double[] values =
        slots.stream().mapToDouble(slot -> slot.cells.read(row, null)).map(screen).toArray();
    int filled = values.length;
    while (filled > 0 && Double.isNaN(values[filled - 1])) {
      filled--;
    }
    // Numbered intervals skip or repeat none if they end with a day of 23 or 25 hours.
    boolean packed = midnight.plus(numbered.multipliedBy(filled)).isEqual(midnight.plusDays(1));
    List<String> series = Arrays.asList(place.stream(), place.trajectory());
    for (int i = 0; i < filled; i++) {
      Duration clock = slots.get(i).clock();
      LocalDateTime local = midnight.toLocalDateTime().plus(clock);
      boolean noSuchTime =
          zone.getRules().getValidOffsets(local).isEmpty()
              || (clock.toDays() > 0 && !numbered.isZero());
      if (!Double.isNaN(values[i]) && (packed || !noSuchTime || values[i] != 0)) {
        Time time =
            packed
                ? new Time.Dated(day.instant().plus(clock))
                : wallClock.time(local.atZone(zone), series);
        sink.accept(place.input(time, CHANNEL, values[i]));
      }
    }
    return filled > 0;
  }
}
