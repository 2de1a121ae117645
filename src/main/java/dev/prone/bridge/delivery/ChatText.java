package dev.prone.bridge.delivery;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An alert as one line that Slack and Mattermost both show as it is. Their markups share no escape
 * character, so a word that either would format, or take for a mention, is set as code.
 */
final class ChatText {
  /** Slack's three control characters are entities in both, but Mattermost's code has none. */
  private static final Pattern WORD = Pattern.compile("[^ &<>]+");

  /**
   * A colon is harmless in a time of day, and where it ends a word; elsewhere it may be an emoji.
   */
  private static final Pattern MARKUP =
      Pattern.compile("[*_~`@#$|\\[\\]\\\\]|(?<!\\d):.|:\\D|;[-)]|(?i:www\\.)");

  /** Line breaks, and what turns the direction of the text. */
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

  private static final char LIKE_A_BACKTICK = 'ˋ';

  private static final int MAX_NAMED = 5;

  private ChatText() {}

  /**
   * Of so many beginnings or ends, of which the first are listed, while so many alerts are open.
   */
  static String of(List<Notice> listed, int count, int open, String link) {
    Notice first = listed.get(0);
    if (count == 1) {
      return of(first, link);
    }
    List<String> streams = listed.stream().map(each -> each.text("stream")).distinct().toList();
    String named = String.join(", ", streams.subList(0, Math.min(streams.size(), MAX_NAMED)));
    String others = streams.size() > MAX_NAMED ? " and others" : "";
    String subject = escaped(count + " " + first.text("kind") + " alerts, on " + named + others);
    String line =
        first.ended() == null
            ? subject + ". The first says: " + escaped(first.text("message"))
            : "Ended: " + subject + (open == 0 ? "." : ". Still open: " + open + ".");
    return line + " <" + entities(link) + "|Alerts>";
  }

  static String of(Notice notice, String link) {
    String subject = escaped(notice.text("kind") + " alert on " + notice.text("stream"));
    String line =
        notice.ended() == null
            ? "New " + subject + ": "
            : "Ended: the " + subject + ", which said: ";
    return line + escaped(notice.text("message")) + " <" + entities(link) + "|Chart>";
  }

  static String escaped(String text) {
    return entities(
        WORD.matcher(CONTROL.matcher(text).replaceAll(" "))
            .replaceAll(word -> Matcher.quoteReplacement(quiet(word.group()))));
  }

  private static String quiet(String word) {
    return MARKUP.matcher(word).find() ? "`" + word.replace('`', LIKE_A_BACKTICK) + "`" : word;
  }

  private static String entities(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
