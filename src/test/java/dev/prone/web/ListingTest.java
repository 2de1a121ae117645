package dev.prone.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Alert.Kind;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.NaturalOrder;
import dev.prone.web.Listing.Order;
import dev.prone.web.Listing.Sort;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class ListingTest {
  private static final List<Summary> FLEET =
      List.of(
          summary("good", "ready", 0.05),
          summary("new", "warming", null),
          summary("poor", "ready", 1.4),
          summary("runaway", "fallback", 0.5),
          summary("changed", "ready", 0.2, Kind.CHANGE),
          summary("quiet", "ready", 0.1, Kind.SILENT),
          summary("broken", "ready", null, Kind.SET_ASIDE));

  private static Summary summary(String stream, String status, Double ratio, Kind... open) {
    return Summary.of(
        new ConsumerRecord<>("status", 0, 0, stream, Statuses.of(stream, status, ratio, open)));
  }

  private static List<String> sorted(Sort sort, Order order) {
    return new Listing(name -> true, sort, order, new Query.Paging(0, 100))
        .page(FLEET, true).streams().stream().map(Summary::stream).toList();
  }

  @Test
  void aSummaryIsNotMisledByChannelsThatAreNamedLikeItsFields() {
    assertThat(FLEET.get(4))
        .extracting("status", "channels", "channel", "value", "errorRatio", "rank", "alerts")
        .containsExactly("ready", 2, "rank", 1.5, 0.2, 4, List.of("change"));
  }

  @Test
  void streamsAreSortedByTheOrderOfTheirDiagnostics() {
    assertThat(FLEET.get(4)).extracting("summary", "order").containsExactly("a drift", 7);
    assertThat(sorted(Sort.ORDER, Order.NORMAL)).startsWith("new", "good", "poor", "quiet");
  }

  @Test
  void theWorstComeFirst() {
    assertThat(sorted(Sort.WORST, Order.NORMAL))
        .containsExactly("broken", "quiet", "changed", "runaway", "poor", "good", "new");
  }

  @Test
  void aStreamWithAChannelThatFailsIsListedByThat() {
    String status = new String(Statuses.of("mixed", "ready", 0.2), UTF_8);
    byte[] mixed =
        status.replace("\"errorRatio\"", "\"worstErrorRatio\":4,\"errorRatio\"").getBytes(UTF_8);
    List<Summary> fleet =
        List.of(FLEET.get(2), Summary.of(new ConsumerRecord<>("status", 0, 0, "mixed", mixed)));

    Listing listing = new Listing(name -> true, Sort.SKILL, Order.NORMAL, new Query.Paging(0, 9));
    assertThat(listing.page(fleet, true).streams())
        .extracting(Summary::stream)
        .containsExactly("mixed", "poor");
  }

  @Test
  void whatIsUnknownComesLastInEitherOrder() {
    assertThat(sorted(Sort.SKILL, Order.NORMAL)).startsWith("poor").endsWith("broken", "new");
    assertThat(sorted(Sort.SKILL, Order.REVERSE)).startsWith("good").endsWith("broken", "new");
  }

  @Test
  void theCountsAreOfTheWholeFleetAndTheTotalOfTheSearch() {
    Listing.Page page =
        new Listing(name -> name.contains("oo"), Sort.STREAM, Order.NORMAL, new Query.Paging(1, 5))
            .page(FLEET, true);

    assertThat(page.counts()).isEqualTo(new Listing.Counts(7, 4, 1, 1, 2, 0));
    assertThat(page.total()).isEqualTo(2);
    assertThat(page.streams()).extracting(Summary::stream).containsExactly("poor");
  }

  private static Summary limited(String stream, Time expected, double timeLeft) {
    List<LimitStatus> limits =
        List.of(new LimitStatus("level", true, 95, 1, 1, expected, timeLeft, true));
    Kind[] open = Double.isFinite(timeLeft) ? new Kind[] {Kind.LIMIT} : new Kind[0];
    return Summary.of(
        new ConsumerRecord<>(
            "status", 0, 0, stream, Statuses.of(stream, "ready", 0.1, limits, open)));
  }

  @Test
  void theLeastTimeLeftComesFirstAndStepsAreNotTakenForSeconds() {

    List<Summary> fleet =
        List.of(
            summary("changed", "ready", 2.0, Kind.CHANGE),
            limited("safe", null, Double.POSITIVE_INFINITY),
            limited("hours", new Time.Dated(Instant.ofEpochSecond(7200)), 1500),
            limited("a few steps", null, 3),
            limited("minutes", new Time.Dated(Instant.ofEpochSecond(600)), 3600),
            limited("passed", null, 0));
    Function<Sort, List<Summary>> by =
        sort ->
            new Listing(name -> true, sort, Order.NORMAL, new Query.Paging(0, 9))
                .page(fleet, true)
                .streams();

    assertThat(by.apply(Sort.LEFT))
        .extracting(Summary::stream)
        .containsExactly("passed", "minutes", "hours", "a few steps", "safe", "changed");
    assertThat(by.apply(Sort.WORST))
        .extracting(Summary::stream)
        .containsExactly("passed", "minutes", "hours", "a few steps", "changed", "safe");
  }

  @Test
  void numbersInNamesAreSortedAsNumbers() {
    List<String> names =
        List.of("tank", "tank-02", "tank-2", "tank-2b", "tank-10", "tank-a", "well-1");

    assertThat(names.stream().sorted(Comparator.reverseOrder()).sorted(NaturalOrder::compare))
        .isEqualTo(names);
  }
}
