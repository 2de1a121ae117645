package dev.prone.format;

import dev.prone.forecast.Learner;
import dev.prone.support.State;

/** A learner's full state, settings included, to and from bytes with a version and a checksum. */
public final class StateFormat {
  private StateFormat() {}

  /** Leaves the learner unchanged. */
  public static byte[] write(Learner learner) {
    State state =
        new State()
            .put("settings", SettingsFormat.write(learner.settings()))
            .put("learner", learner.save());
    return Envelope.seal(StateCodec.encode(state));
  }

  /**
   * A learner that goes on, to the bit, as the one that was written would have.
   *
   * @throws UnreadableStateException if the bytes are damaged, or from a newer release
   */
  public static Learner read(byte[] bytes) {
    try {
      State state = StateCodec.decode(Envelope.open(bytes));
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
