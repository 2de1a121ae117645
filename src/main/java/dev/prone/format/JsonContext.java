package dev.prone.format;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What all the JSON records of one reader share: the user's keys, and a workspace for each place
 * where a record may hold values.
 *
 * @param embedded reads a record that another holds as text
 */
record JsonContext(
    @Nullable String timeKey,
    @Nullable String streamKey,
    Function<String, List<Input>> embedded,
    Values flat,
    Values nested,
    Values x,
    Values y,
    Values planned) {

  static JsonContext of(
      @Nullable String timeKey,
      @Nullable String streamKey,
      ChannelLists lists,
      Function<String, List<Input>> embedded) {
    return new JsonContext(
        timeKey,
        streamKey,
        embedded,
        new Values(lists),
        new Values(lists),
        new Values(lists),
        new Values(lists),
        new Values(lists));
  }
}
