package dev.prone.streams;

import dev.prone.forecast.Model;
import dev.prone.format.ModelFormat;
import dev.prone.format.output.RecordFormat;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.support.Internal;
import java.util.List;

/**
 * A model as it is published. One that is too large for a record goes in parts to a topic of their
 * own, and in its place stands a head that counts them. All go in one transaction with one
 * timestamp. Writing a large one is slow, so that is done apart from publishing.
 *
 * @param parts none if the record holds all of it
 */
@Internal
public record ModelParts(long number, byte[] record, List<byte[]> parts) {
  public static final String COUNT = "parts";

  static ModelParts of(String stream, Model model) {
    byte[] whole = ModelFormat.write(stream, model);
    if (whole.length <= RecordFormat.MAX_BYTES) {
      return new ModelParts(model.number(), whole, List.of());
    }
    List<byte[]> parts = ChunkedStore.chunks(whole);
    byte[] head = ModelFormat.head(stream, model, parts.size());
    return new ModelParts(model.number(), head, parts);
  }

  /** A latest model's parts replace those before them; a retired one's stay. */
  public static String key(Topic topic, String stream, long model, int index) {
    return (topic == Topic.MODELS ? "latest" : "retired-" + model) + "/" + index + "/" + stream;
  }
}
