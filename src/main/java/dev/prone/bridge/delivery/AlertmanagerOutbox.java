package dev.prone.bridge.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.format.output.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an Alertmanager's alerts in step with the episodes, through its API v2. Alertmanager
 * resolves an alert at its {@code endsAt} and forgets all of them when it restarts, so open ones
 * are sent again and again.
 */
final class AlertmanagerOutbox implements Outbox {
  /** Longer than the default {@code group_wait}: an alert that ends within that wakes nobody. */
  static final Duration LEAST_OPEN = Duration.ofSeconds(40);

  static final Duration RESEND_EVERY = Duration.ofSeconds(30);

  /** Long enough for a restart or an upgrade of the service to resolve nothing. */
  static final Duration LEASE = Duration.ofMinutes(15);

  /** Longer than the default {@code group_interval}, for the same reason as above. */
  private static final Duration MOMENTARY_LEASE = Duration.ofMinutes(6);

  /** For five minutes, as its API asks, in case that it has just restarted. */
  private static final int REPEATS_OF_END = 10;

  private static final int MAX_BATCH = 200;
  private static final Set<String> CRITICAL = Set.of("limit", "set-aside");

  /** An alert that the receiver has, or is to get. */
  private static final class Entry {
    final Notice beginning;
    @Nullable Notice end;
    Instant resendAt = Instant.MIN;
    Instant notBefore = Instant.MIN;
    int repeatsOfEnd;
    @Nullable Instant firstSent;

    Entry(Notice beginning) {
      this.beginning = beginning;
    }
  }

  private final String dashboard;
  private final Duration leastOpen;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final NavigableMap<Long, Notice> owed = new TreeMap<>();

  AlertmanagerOutbox(String dashboard, Duration leastOpen) {
    this.dashboard = dashboard;
    this.leastOpen = leastOpen;
  }

  @Override
  public void resume(Notice open) {
    entries.put(open.id(), new Entry(open));
  }

  @Override
  public void add(Notice notice) {
    Entry entry = entries.computeIfAbsent(notice.id(), id -> new Entry(notice));
    if (notice.ended() != null && entry.end == null) {
      entry.end = notice;
    }
    if (notice.equals(entry.beginning) || notice.equals(entry.end)) {
      owed.put(notice.offset(), notice);
    }
  }

  @Override
  public Optional<Request> next(Instant now) {
    List<Entry> due =
        entries.values().stream()
            .filter(entry -> !now.isBefore(entry.notBefore))
            .filter(
                entry ->
                    (ending(entry, now) != null && entry.repeatsOfEnd == 0)
                        || !now.isBefore(entry.resendAt))
            .limit(MAX_BATCH)
            .toList();
    if (due.isEmpty()) {
      return Optional.empty();
    }
    List<Posted> body = due.stream().map(entry -> posted(entry, now)).toList();
    return Optional.of(
        new Request(
            Json.write(body),
            () -> due.forEach(entry -> settle(entry, now)),
            until -> due.forEach(entry -> entry.notBefore = until)));
  }

  /** Its end, once the receiver has had it open for long enough. */
  private @Nullable Notice ending(Entry entry, Instant now) {
    return entry.firstSent == null || now.isBefore(entry.firstSent.plus(leastOpen))
        ? null
        : entry.end;
  }

  private void settle(Entry entry, Instant now) {
    Notice end = ending(entry, now);
    if (!entry.beginning.equals(entry.end)) {
      owed.remove(entry.beginning.offset());
    }
    if (end != null) {
      owed.remove(end.offset());
    }
    if ((end != null && entry.repeatsOfEnd++ == REPEATS_OF_END) || entry.beginning.momentary()) {
      entries.remove(entry.beginning.id());
    }
    entry.firstSent = entry.firstSent == null ? now : entry.firstSent;
    entry.resendAt = now.plus(RESEND_EVERY);
  }

  private record Posted(
      ObjectNode labels,
      ObjectNode annotations,
      Instant startsAt,
      Instant endsAt,
      String generatorURL) {}

  private Posted posted(Entry entry, Instant now) {
    Notice notice = entry.beginning;
    String kind = notice.text("kind");
    String severity =
        CRITICAL.contains(kind) ? "critical" : notice.momentary() ? "info" : "warning";
    Notice end = ending(entry, now);
    return new Posted(
        fields(notice, "id", "kind", "stream", "channel")
            .put("alertname", name(kind))
            .put("severity", severity)
            .put("incident", notice.incident()),
        fields(notice, "time", "expected").put("summary", notice.text("message")),
        notice.began(),
        end != null ? end.time() : now.plus(notice.momentary() ? MOMENTARY_LEASE : LEASE),
        notice.link(dashboard));
  }

  /** Those of them that are not empty. */
  private static ObjectNode fields(Notice notice, String... names) {
    ObjectNode fields = Json.object();
    Stream.of(names).forEach(name -> fields.put(name, notice.text(name)));
    return fields.removeIf(text -> text.asText().isEmpty());
  }

  /** Such as ProneSetAside. */
  private static String name(String kind) {
    return "Prone"
        + Pattern.compile("(?:^|-)(.)")
            .matcher(kind)
            .replaceAll(start -> Matcher.quoteReplacement(start.group(1).toUpperCase(Locale.ROOT)));
  }

  @Override
  public Collection<Notice> owed() {
    return owed.values();
  }
}
