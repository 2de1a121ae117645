package dev.prone.bridge.delivery;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a receiver's commit says beside its offset.
 *
 * @param first the offset at which the receiver began
 * @param owed stretches of offsets before the commit's that are not delivered, each from and to
 * @param waiting how many notices those are
 * @param trouble why the receiver does not take them; empty if it does
 */
record Progress(long first, List<long[]> owed, int waiting, String trouble) {
  /** A commit's metadata may take 4 KB. */
  private static final int MAX_STRETCHES = 100;

  private static final Pattern TEXT = Pattern.compile("(\\d{1,18});([\\d,-]*);(\\d{1,9});(.*)");
  private static final Pattern STRETCH = Pattern.compile("(\\d{1,18})-(\\d{1,18})");

  static Progress of(long first, Collection<Notice> notices, String trouble) {
    List<long[]> owed = new ArrayList<>();
    for (Notice notice : notices) {
      long[] last = owed.isEmpty() ? null : owed.get(owed.size() - 1);
      // Past the limit, what lies between is sent again after a restart.
      if (last != null && (notice.offset() == last[1] + 1 || owed.size() == MAX_STRETCHES)) {
        last[1] = notice.offset();
      } else {
        owed.add(new long[] {notice.offset(), notice.offset()});
      }
    }
    return new Progress(first, owed, notices.size(), trouble);
  }

  static Progress parse(String metadata) {
    Matcher parts = TEXT.matcher(metadata);
    if (!parts.matches()) {
      return new Progress(
          metadata.matches("\\d{1,18}") ? Long.parseLong(metadata) : 0, List.of(), 0, "");
    }
    List<long[]> owed =
        STRETCH
            .matcher(parts.group(2))
            .results()
            .map(each -> new long[] {Long.parseLong(each.group(1)), Long.parseLong(each.group(2))})
            .toList();
    return new Progress(
        Long.parseLong(parts.group(1)), owed, Integer.parseInt(parts.group(3)), parts.group(4));
  }

  boolean owes(long offset) {
    return owed.stream().anyMatch(stretch -> offset >= stretch[0] && offset <= stretch[1]);
  }

  String text() {
    String stretches =
        owed.stream().map(each -> each[0] + "-" + each[1]).collect(Collectors.joining(","));
    return first + ";" + stretches + ";" + waiting + ";" + trouble;
  }
}
