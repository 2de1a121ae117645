package dev.prone.forecast;

import java.util.List;

/**
 * How readings make up the state that Ψ lifts.
 *
 * @param channels all of the stream's channels, controls included
 * @param controls those that drive the model and are not forecast
 * @param delays how many earlier readings join the latest
 */
public record Layout(List<String> channels, List<String> controls, int delays) {
  /**
   * The state's variables: every channel now, then every channel one step back as {@code x[-1]},
   * and so on, and last each control at the step being predicted as {@code u[+1]}.
   */
  public List<String> variables() {
    throw new UnsupportedOperationException();
  }

  /** The channels that are forecast. */
  public List<String> outputs() {
    throw new UnsupportedOperationException();
  }
}
