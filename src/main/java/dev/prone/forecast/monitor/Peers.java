package dev.prone.forecast.monitor;

import dev.prone.forecast.shared.PathArrays;
import java.util.ArrayList;
import java.util.List;

/** A stream's channels, in groups of neighbours that each have a {@link PeerRegression}. */
final class Peers {
  private static final int GROUP = PeerRegression.MAX_CHANNELS;

  /** A last channel that would be alone has none. */
  private final List<PeerRegression> groups = new ArrayList<>(0);

  /** Follows added channels: the group that gains some learns anew. */
  void resize(int channels) {
    for (int group = 0; group * GROUP + 1 < channels; group++) {
      int size = Math.min(GROUP, channels - group * GROUP);
      if (group == groups.size()) {
        groups.add(new PeerRegression(size));
      } else if (groups.get(group).size() != size) {
        groups.set(group, new PeerRegression(size));
      }
    }
  }

  /** Forgets what was learned of a channel's group. */
  void restart(int channel) {
    if (channel / GROUP < groups.size()) {
      groups.set(channel / GROUP, new PeerRegression(groups.get(channel / GROUP).size()));
    }
  }

  /** By channel, what its peers make of it, or NaN. */
  double[] estimate(double[] values) {
    double[] estimates = PathArrays.missing(values.length);
    for (int group = 0; group < groups.size(); group++) {
      groups.get(group).estimate(values, group * GROUP, estimates);
    }
    return estimates;
  }

  void learn(double[] values) {
    for (int group = 0; group < groups.size(); group++) {
      groups.get(group).learn(values, group * GROUP);
    }
  }

  /** The names of the peers that matter to a channel, the weightiest first. */
  List<String> of(int channel, List<String> names) {
    if (channel / GROUP >= groups.size()) {
      return List.of();
    }
    int first = channel - channel % GROUP;
    return groups.get(channel / GROUP).peersOf(channel % GROUP).stream()
        .map(peer -> names.get(first + peer))
        .toList();
  }

  void shift(int channel, double jump) {
    if (channel / GROUP < groups.size()) {
      groups.get(channel / GROUP).shift(channel % GROUP, jump);
    }
  }
}
