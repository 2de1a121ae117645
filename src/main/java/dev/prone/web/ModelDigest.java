package dev.prone.web;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a person can take in of a model, however large: equations, and the leading modes. */
record ModelDigest(
    String stream,
    long model,
    long pairs,
    @Nullable String member,
    List<String> equations,
    int trialSize,
    int testSize,
    List<Loadings> left,
    List<Loadings> right) {
  private static final int MAX_MODES = 5;
  private static final int MAX_NAMES = 10;
  private static final int MAX_EQUATIONS = 24;

  /** An observable's weight in each mode. */
  record Loadings(String name, double[] loadings) {}

  /** What is read of a model record. */
  private record Source(
      String stream,
      long model,
      long pairs,
      @Nullable String member,
      List<String> equations,
      List<String> trial,
      List<String> test,
      double[] scales,
      List<double[]> leftModes,
      List<double[]> rightModes) {}

  static ModelDigest of(byte[] record) {
    Source model = Replies.read(record, Source.class);
    // The automatic forecaster's modes are of standardised channels already.
    if (Objects.toString(model.member, "").isEmpty() && model.scales.length == model.trial.size()) {
      model.leftModes.forEach(mode -> Arrays.setAll(mode, i -> mode[i] * model.scales[i]));
    }
    return new ModelDigest(
        model.stream,
        model.model,
        model.pairs,
        model.member,
        model.equations.stream().limit(MAX_EQUATIONS).toList(),
        model.trial.size(),
        model.test.size(),
        loadings(model.trial, model.leftModes),
        loadings(model.test, model.rightModes));
  }

  /** The observables that weigh most in any leading mode, in the model's order. */
  private static List<Loadings> loadings(List<String> names, List<double[]> all) {
    List<double[]> modes = all.subList(0, Math.min(all.size(), MAX_MODES));
    double[] weight = new double[names.size()];
    for (double[] mode : modes) {
      double largest = Arrays.stream(mode).map(Math::abs).max().orElse(0);
      Arrays.setAll(mode, i -> largest > 0 && Double.isFinite(largest) ? mode[i] / largest : 0);
      Arrays.setAll(weight, i -> Math.max(weight[i], Math.abs(mode[i])));
    }
    return IntStream.range(0, names.size())
        .filter(i -> weight[i] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -weight[i]))
        .limit(MAX_NAMES)
        .sorted()
        .map(i -> new Loadings(names.get(i), modes.stream().mapToDouble(mode -> mode[i]).toArray()))
        .toList();
  }
}
