package dev.prone.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.prior.Network;
import dev.prone.forecast.prior.Prior;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TrainerTest {
  /** From seeds that no training uses. */
  private static final List<Example> UNSEEN =
      LongStream.range(-200, 0).mapToObj(Example::of).flatMap(List::stream).toList();

  private static double loss(Network network) {
    Backpropagation pass = new Backpropagation();
    int size = Backpropagation.EXAMPLES;
    return LongStream.range(0, UNSEEN.size() / size)
        .mapToDouble(i -> pass.run(network, UNSEEN.subList((int) i * size, (int) (i + 1) * size)))
        .average()
        .orElseThrow();
  }

  @Test
  void aSeedFixesTheWeightsAndTrainingLowersTheLossOnUnseenSeries() {
    Network trained = new Trainer(5).train(1, 200);
    assertThat(new Trainer(5).train(1, 200).toBytes()).isEqualTo(trained.toBytes());
    assertThat(loss(trained)).isLessThan(0.9 * loss(new Trainer(5).train(0, 0)));
  }

  /** It fails when the dictionary has changed and the prior was not trained again. */
  @Test
  void theShippedWeightsAreSmallAndSuitTheDictionary() throws IOException {
    try (InputStream in = Prior.class.getResourceAsStream("weights.bin")) {
      byte[] weights = in.readAllBytes();
      assertThat(weights.length).isLessThan(300_000);
      assertThat(loss(Network.of(weights))).isLessThan(0.34);
    }
  }
}
