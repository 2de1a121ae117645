package dev.prone.streams;

import dev.prone.forecast.Learner;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.StateFormat;
import dev.prone.format.UnreadableStateException;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.support.Internal;
import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gathers an exported state that arrives in pieces, each with a header such as {@code 2/5}. */
@Internal
public final class Imports {
  public static final String HEADER = "prone-import";

  private static final Pattern PART = Pattern.compile("([1-9][0-9]{0,3})/([1-9][0-9]{0,3})");

  private Imports() {}

  /** Keeps a piece, and returns the learner once its last piece is there. */
  static Optional<Learner> add(ChunkedStore store, String stream, String part, byte[] piece) {
    Matcher numbers = PART.matcher(part);
    if (!numbers.matches()) {
      throw refused("its " + HEADER + " header is not like 2/5");
    }
    int index = Integer.parseInt(numbers.group(1)) - 1;
    if (index == 0) {
      store.deleteAll(Kind.IMPORT, stream);
    } else if (store.get(Kind.IMPORT, stream, index - 1) == null) {
      throw refused("the piece before " + part + " is missing");
    }
    store.put(Kind.IMPORT, stream, index, piece);
    return index + 1 < Integer.parseInt(numbers.group(2))
        ? Optional.empty()
        : Optional.of(assemble(store, stream));
  }

  private static Learner assemble(ChunkedStore store, String stream) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    byte[] piece;
    for (int index = 0; (piece = store.get(Kind.IMPORT, stream, index)) != null; index++) {
      whole.writeBytes(piece);
    }
    store.deleteAll(Kind.IMPORT, stream);
    try {
      return StateFormat.read(whole.toByteArray());
    } catch (UnreadableStateException e) {
      throw new RejectedException(Reason.MALFORMED, "The import was refused. " + e.getMessage());
    }
  }

  private static RejectedException refused(String cause) {
    return new RejectedException(
        Reason.MALFORMED,
        "The import was refused: " + cause + ". Send it again with 'prone import'.");
  }
}
