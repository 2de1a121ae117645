package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * How readings make up the state that Ψ lifts.
 *
 * @param channels all of the stream's channels, controls included
 * @param controls those that drive the model and are not forecast
 * @param delays how many earlier readings join the latest
 */
@Internal
public record Layout(List<String> channels, List<String> controls, int delays) {
  public Layout {
    channels = Snapshot.isNumbered(channels) ? channels : List.copyOf(channels);
    controls = List.copyOf(controls);
  }

  /**
   * The state's variables: every channel now, then every channel one step back as {@code x[-1]},
   * and so on, and last each control at the step being predicted as {@code u[+1]}.
   */
  public List<String> variables() {
    return stateIsReading() ? channels : new Variables(this);
  }

  /** The channels that are forecast. */
  public List<String> outputs() {
    return controls.isEmpty()
        ? channels
        : channels.stream().filter(channel -> !controls.contains(channel)).toList();
  }

  /** Whether one reading alone is the state. */
  public boolean stateIsReading() {
    return delays == 0 && controls.isEmpty();
  }

  /** How many variables there are, which may be more than a list can hold. */
  public long width() {
    return (delays + 1L) * channels.size() + controls.size();
  }

  /** Names made as they are asked for, since a field has millions. */
  private static final class Variables extends AbstractList<String> implements RandomAccess {
    private final Layout layout;

    Variables(Layout layout) {
      this.layout = layout;
    }

    @Override
    public String get(int index) {
      int planned = Objects.checkIndex(index, size()) - (size() - layout.controls.size());
      if (planned >= 0) {
        return layout.controls.get(planned) + "[+1]";
      }
      int lag = index / layout.channels.size();
      String channel = layout.channels.get(index % layout.channels.size());
      return lag == 0 ? channel : channel + "[-" + lag + "]";
    }

    @Override
    public int size() {
      return Math.toIntExact(layout.width());
    }
  }
}
