package dev.prone.streams;

import dev.prone.format.Envelope;
import dev.prone.format.StateCodec;
import dev.prone.support.State;

/** A state tree as the store keeps it: with the format's version and a checksum. */
final class Sealed {
  private Sealed() {}

  static byte[] write(State state) {
    return Envelope.seal(StateCodec.encode(state));
  }

  static State read(byte[] sealed) {
    return StateCodec.decode(Envelope.open(sealed));
  }
}
