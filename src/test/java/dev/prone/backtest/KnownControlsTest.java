package dev.prone.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class KnownControlsTest {
  /** The plan of the first reading, as soon as it is let go. The valve's value is the time. */
  private static double[] firstPlan(
      Settings settings, double step, Sampling sampling, double... times) {
    KnownControls controls = new KnownControls(settings.withControls(List.of("valve")));
    controls.follow(step, sampling);
    for (double time : times) {
      assertThat(controls.isReady()).isFalse();
      controls.add(new Reading(new Time.Plain(time), List.of("valve"), time));
    }
    assertThat(controls.isReady()).isTrue();
    return ((Reading) controls.next()).plan().get("valve");
  }

  @Test
  void aHorizonInTimeLooksAsManyRowsAheadAsItHasSteps() {
    Settings settings = Settings.DEFAULTS.withHorizon(Duration.ofSeconds(30));
    assertThat(firstPlan(settings, 10, Sampling.EVEN, 0, 10, 20, 30)).containsExactly(10, 20, 30);
  }

  @Test
  void unevenReadingsArePlannedByTime() {
    Settings settings = Settings.DEFAULTS.withHorizon(3);
    assertThat(firstPlan(settings, 10, Sampling.HELD, 0, 2, 4, 9, 21, 27, 35))
        .containsExactly(9, 9, 27);
    assertThat(firstPlan(settings, 10, Sampling.AVERAGED, 0, 2, 4, 9, 21, 27, 35))
        .containsExactly(5, 9, 24);
  }
}
