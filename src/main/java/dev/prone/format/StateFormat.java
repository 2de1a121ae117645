package dev.prone.format;

import dev.prone.forecast.Learner;
import dev.prone.format.config.SettingsFormat;
import dev.prone.format.state.Envelope;
import dev.prone.format.state.StoredState;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.util.Arrays;

/** A learner's full state, settings included, to and from bytes with a version and a checksum. */
public final class StateFormat {
  private StateFormat() {}

  /** Leaves the learner unchanged. */
  public static byte[] write(Learner learner) {
    State state =
        new State()
            .put("settings", SettingsFormat.write(learner.settings()))
            .put("learner", learner.save());
    return StoredState.LEARNER.write(state);
  }

  /** Whether the bytes begin as a state does, sound or not. */
  @Internal
  public static boolean recognises(byte[] bytes) {
    byte[] mark = Arrays.copyOf(Envelope.seal(new byte[0]), Short.BYTES + 1);
    return Arrays.equals(Arrays.copyOf(bytes, mark.length), mark);
  }

  /**
   * A learner that goes on, to the bit, as the one that was written would have.
   *
   * @throws UnreadableStateException if the bytes are damaged, or from a newer release
   */
  public static Learner read(byte[] bytes) {
    try {
      State state = StoredState.LEARNER.read(bytes);
      return Learner.restore(
          SettingsFormat.read(state.getString("settings")), state.getChild("learner"));
    } catch (UnreadableStateException e) {
      throw e;
    } catch (RuntimeException e) {
      UnreadableStateException unreadable =
          new UnreadableStateException("it cannot be restored (" + e.getMessage() + ")");
      unreadable.initCause(e);
      throw unreadable;
    }
  }
}
