package dev.prone.bridge.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * One request for an incident's first alerts, at once. Those that follow are gathered into another,
 * and so are the ends.
 */
final class WebhookOutbox implements Outbox {
  /** Slack takes no more than that. */
  private static final Duration BETWEEN_REQUESTS = Duration.ofSeconds(1);

  // However they keep coming, notices are gathered for no longer: the first time, and later on.
  private static final Duration FIRST_PATIENCE = Duration.ofSeconds(45);
  private static final Duration PATIENCE = Incidents.LONGEST;

  private static final int MAX_LISTED = 100;

  /**
   * An alert's fields stand apart, since Mattermost would take a "channel" for the one to post in.
   */
  private record Body(
      String text,
      String id,
      String incident,
      String status,
      String link,
      JsonNode alert,
      int count,
      List<JsonNode> alerts) {}

  /** What the receiver has had of an incident, and what it is owed. */
  private static final class Incident {
    final List<Notice> listed = new ArrayList<>();
    final Set<String> open = new HashSet<>();
    final List<Notice> beginnings = new ArrayList<>();
    final List<Notice> ends = new ArrayList<>();
    int count;
    int beginningsSent;
    int endsSent;
    Instant notBefore = Instant.MIN;

    void begin(Notice notice) {
      if (count++ < MAX_LISTED) {
        listed.add(notice);
      }
      if (!notice.momentary()) {
        open.add(notice.id());
      }
    }

    boolean isDue(Instant now) {
      if (now.isBefore(notBefore)) {
        return false;
      } else if (!beginnings.isEmpty()) {
        return beginningsSent == 0 || isGathered(beginnings, beginningsSent == 1, now);
      }
      // Streams that come back one by one are not told of one by one.
      return !ends.isEmpty()
          && (open.isEmpty()
              || (endsSent == 0
                  ? isGathered(ends, true, now)
                  : isOlder(ends.get(0), PATIENCE, now)));
    }

    private static boolean isGathered(List<Notice> owed, boolean first, Instant now) {
      return isOlder(owed.get(owed.size() - 1), Incidents.GAP, now)
          || isOlder(owed.get(0), first ? FIRST_PATIENCE : PATIENCE, now);
    }

    boolean isOver(Instant now) {
      return open.isEmpty()
          && beginnings.isEmpty()
          && ends.isEmpty()
          && (listed.isEmpty() || isOlder(listed.get(0), Incidents.LONGEST, now));
    }
  }

  private final String dashboard;
  private final Map<String, Incident> incidents = new LinkedHashMap<>();
  private final NavigableMap<Long, Notice> owed = new TreeMap<>();

  WebhookOutbox(String dashboard) {
    this.dashboard = dashboard;
  }

  private static boolean isOlder(Notice notice, Duration age, Instant now) {
    return now.isAfter(notice.time().plus(age));
  }

  private Incident of(Notice notice) {
    return incidents.computeIfAbsent(notice.incident(), id -> new Incident());
  }

  @Override
  public Duration pause() {
    return BETWEEN_REQUESTS;
  }

  @Override
  public void resume(Notice open) {
    of(open).begin(open);
    of(open).beginningsSent = 1;
  }

  @Override
  public void add(Notice notice) {
    Incident incident = of(notice);
    owed.put(notice.offset(), notice);
    if (notice.ended() == null) {
      incident.begin(notice);
      incident.beginnings.add(notice);
    } else {
      incident.open.remove(notice.id());
      incident.ends.add(notice);
    }
  }

  @Override
  public Optional<Request> next(Instant now) {
    incidents.values().removeIf(incident -> incident.isOver(now));
    return incidents.values().stream()
        .filter(incident -> incident.isDue(now))
        .findFirst()
        .map(this::request);
  }

  private Request request(Incident incident) {
    boolean begins = !incident.beginnings.isEmpty();
    List<Notice> news = begins ? incident.beginnings : incident.ends;
    List<Notice> listed =
        begins ? incident.listed : news.subList(0, Math.min(news.size(), MAX_LISTED));
    int count = begins ? incident.count : news.size();
    String link = count == 1 ? listed.get(0).link(dashboard) : dashboard + "#/alerts";
    List<JsonNode> alerts =
        listed.stream()
            .<JsonNode>map(each -> each.json().deepCopy().without(List.of("status", "incident")))
            .toList();
    String text = ChatText.of(listed, count, incident.open.size(), link);
    Notice first = news.get(0);
    Body body =
        new Body(
            text,
            first.id(),
            first.incident(),
            first.text("status"),
            link,
            alerts.get(0),
            count,
            alerts);
    return new Request(
        Json.write(body),
        () -> {
          news.forEach(notice -> owed.remove(notice.offset()));
          news.clear();
          incident.beginningsSent += begins ? 1 : 0;
          incident.endsSent += begins ? 0 : 1;
        },
        until -> incident.notBefore = until);
  }

  @Override
  public Collection<Notice> owed() {
    return owed.values();
  }
}
