package dev.prone.forecast;

import static dev.prone.forecast.Explicit.*;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Forecast.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private static final Part.SampledRbf SAMPLED = new Part.SampledRbf(10, 100, 0.05);
  private static final Settings RBF = LINEAR.withTrial(List.of(SAMPLED));
  private static final List<Reading> ORBIT = orbit(300, 0.3, Explicit::logistic);

  private static Part.Rbf centresOfFirst(int states) {
    return SAMPLED.from(ORBIT.stream().limit(states).map(Reading::values).toList());
  }

  @Test
  void theWarmUpIsLearnedAsIfItsCentresHadBeenGiven() {
    Model sampled = fit(RBF, ORBIT);
    Model given = fit(LINEAR.withTrial(List.of(centresOfFirst(100))), ORBIT);
    assertThat(sampled.trial()).isEqualTo(given.trial());
    assertThat(sampled.pairs()).isEqualTo(299);
    assertThat(sampled.next(0.4)).containsExactly(given.next(0.4), within(1e-9));
  }

  @Test
  void aStreamShorterThanTheWarmUpStillGivesAModel() {
    Model model = fit(RBF, ORBIT.subList(0, 61));
    assertThat(model.trial()).containsExactly(centresOfFirst(60));
    assertThat(model.next(0.4)[0]).isCloseTo(logistic(0.4), within(0.02));
  }

  @Test
  void refreshesDuringTheWarmUpAreSmallAndNotForecastWith() {
    Learner learner = new Learner(RBF);
    List<Outcome> outcomes = ORBIT.stream().limit(100).map(learner::accept).toList();
    assertThat(outcomes).allMatch(outcome -> outcome.forecast().status() == Status.WARMING);
    assertThat(outcomes)
        .filteredOn(outcome -> outcome.refresh() != null)
        .isNotEmpty()
        .allMatch(outcome -> outcome.refresh().model().trialNames().size() <= 4);
    assertThat(feed(learner, ORBIT.subList(100, 130)).status()).isEqualTo(Status.READY);
  }

  @Test
  void aConstantWarmUpDoesNoHarm() {
    Forecast forecast = feed(new Learner(RBF), series(200, k -> 7));
    assertThat(forecast.values()[0]).containsExactly(new double[] {7, 7, 7}, within(1e-9));
  }

  @Test
  void aPartBesideTheCentresRejectsOverflowDuringTheWarmUp() {
    List<Part> parts = List.of(SAMPLED, new Part.Polynomial(3, false));
    Learner learner = new Learner(LINEAR.withTrial(parts).withTest(parts));
    Pair pair = new Pair(X, new double[] {1}, new double[] {1e100}, 1);
    assertThatThrownBy(() -> learner.accept(pair)).isInstanceOf(RejectedException.class);
    assertThat(feed(learner, ORBIT).status()).isEqualTo(Status.READY);
  }

  @Test
  void aTravellingWaveOfTwentyThousandValuesIsForecast() {
    List<Reading> fields = new ArrayList<>();
    for (int k = 0; k < 63; k++) {
      double phase = 0.37 * k;
      double[] field = new double[20_000];
      Arrays.setAll(field, i -> Math.sin(i * 1e-3 - phase));
      fields.add(new Reading(null, Snapshot.numbered(field.length), field));
    }
    Learner learner = new Learner(LINEAR.withTrial(List.of(new Part.SampledRbf(17, 17, 0))));
    Forecast forecast = feed(learner, fields.subList(0, 60));
    assertThat(Arrays.stream(forecast.values()).mapToDouble(path -> path[2]).toArray())
        .containsExactly(fields.get(62).values(), within(0.01));
  }
}
