package dev.prone.backtest;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Timing;
import dev.prone.forecast.shared.ErrorRatio;
import dev.prone.format.output.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A backtest's results for scripts. */
public final class BacktestJson {
  private BacktestJson() {}

  /** The figures that both a stream and the whole file have. */
  record Overall(
      double ratio,
      double worstRatio,
      double coverage,
      @JsonUnwrapped QuantileErrors.Figures quantiles,
      Map<String, Long> rejected) {
    static Overall of(List<ChannelScore> channels, Map<Reason, Long> rejected) {
      ErrorRatio ratio = Score.ratio(channels);
      return new Overall(
          ratio.mean(),
          ratio.worst(),
          channels.stream().map(ChannelScore::total).reduce(Errors.NONE, Errors::plus).coverage(),
          QuantileErrors.of(channels).figures(),
          labelled(rejected, Reason::label));
    }
  }

  private record OfFile(@JsonUnwrapped Overall overall, List<OfStream> streams) {}

  private record OfStream(@JsonUnwrapped Summary summary, Map<String, OfChannel> channels) {}

  /** What concerns a stream as a whole. */
  record Summary(
      String stream,
      long rows,
      long accepted,
      int horizon,
      double step,
      String sampling,
      long scoredFrom,
      long scoredForecasts,
      boolean sampled,
      @JsonUnwrapped Overall overall,
      double[] ratioByStep,
      int season,
      double standardisedMse,
      double standardisedLastValueMse,
      Map<String, Long> status,
      Map<String, Long> alerts,
      Map<String, Long> placed,
      List<MostUnusual.Entry> mostUnusual,
      @JsonInclude(NON_NULL) @Nullable List<LimitScore.Figures> limits,
      @JsonInclude(NON_NULL) @Nullable Map<String, ?> totals) {}

  private record OfChannel(
      ChannelKind kind,
      long targets,
      double mse,
      double rms,
      double lastValueMse,
      double lastValueRms,
      double ratio,
      @JsonInclude(NON_NULL) @Nullable Double ratioWithoutResets,
      double coverage,
      @JsonUnwrapped QuantileErrors.Figures quantiles,
      double[] mseByStep,
      double[] coverageByStep) {}

  /** The total of rejections includes {@code ofNoStream}. */
  public static String of(List<Result> results, Map<Reason, Long> ofNoStream) {
    Map<Reason, Long> rejected = new TreeMap<>(ofNoStream);
    List<ChannelScore> all = new ArrayList<>();
    List<OfStream> streams = new ArrayList<>();
    for (Result result : results) {
      result.rejected.forEach((reason, count) -> rejected.merge(reason, count, Long::sum));
      all.addAll(result.score.channels());
      Map<String, OfChannel> channels = new LinkedHashMap<>();
      result.score.channels().forEach(c -> channels.put(c.name(), channel(c, result.score)));
      streams.add(new OfStream(summary(result), channels));
    }
    return Json.text(new OfFile(Overall.of(all, rejected), streams));
  }

  static Summary summary(Result result) {
    Score score = result.score;
    return new Summary(
        result.stream,
        result.rows,
        result.accepted,
        score.horizon(),
        score.clock().step(),
        score.clock().sampling().name().toLowerCase(Locale.ROOT),
        result.scoredFrom,
        score.forecasts(),
        score.sampled(),
        Overall.of(score.channels(), result.rejected),
        byStep(score, score::ratioAt),
        score.season(),
        score.standardised(Errors::mse),
        score.standardised(Errors::lastValueMse),
        labelled(result.statuses, Forecast.Status::label),
        labelled(result.alerts, Alert.Kind::label),
        labelled(result.timings, Timing::label),
        result.mostUnusual.entries(),
        result.settings.limits().isEmpty() ? null : result.limits.figures(),
        result.settings.totals().isEmpty() ? null : result.totals.byChannel());
  }

  private static OfChannel channel(ChannelScore channel, Score score) {
    Errors total = channel.total();
    return new OfChannel(
        channel.kind(),
        total.targets(),
        total.mse(),
        Math.sqrt(total.mse()),
        total.lastValueMse(),
        Math.sqrt(total.lastValueMse()),
        total.ratio(),
        channel.isCounter() ? channel.totalWithoutResets().ratio() : null,
        total.coverage(),
        channel.quantileErrors().figures(),
        byStep(score, index -> channel.at(index).mse()),
        byStep(score, index -> channel.at(index).coverage()));
  }

  private static double[] byStep(Score score, IntToDoubleFunction figure) {
    return IntStream.range(0, score.horizon()).mapToDouble(figure).toArray();
  }

  private static <K> Map<String, Long> labelled(Map<K, Long> counts, Function<K, String> label) {
    Map<String, Long> labelled = new LinkedHashMap<>();
    counts.forEach((key, count) -> labelled.put(label.apply(key), count));
    return labelled;
  }
}
