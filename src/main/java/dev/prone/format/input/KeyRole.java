package dev.prone.format.input;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.util.regex.Pattern;

/** What a JSON key's name says of its value. The first that matches holds. */
enum KeyRole {
  /** A date that is not the reading's, or a duration that may grow as large as an epoch count. */
  OTHER_TIME(
      "(.+ )?(install|boot|build|firmware|expir|birth|manufactur|calibrat|purchas|releas"
          + "|reset|maint|sunrise|sunset|elapsed|uptime)\\p{L}*( .+)?"
          + "|(.+ )?(next|since|due|service|first)( .+)?"
          + "|seconds|secs|millis|micros|x value|year"),
  /** The time of an interval's reading, or else of a run that goes on for many readings. */
  START_OR_END("(.+ )?(start|started|end|until)( .+)?"),
  /** A date under it, at the top of a record, is the reading's time. */
  TIME(
      FieldNames.TIME
          + "|at|ts (s|ms|us|ns)|last (seen|reported|update)"
          + "|(received|observed|sampled|published|updated|collected|captured|reported|sent) at"),
  /** A date under it is probably the reading's time. */
  PERHAPS_TIME(
      "t|dt|tm|tst|when|stamp|clock|hour|(.+ )?time( .+)?|.+ (at|ts|on|utc)|created|updated"),
  /** Text or a whole number under it names a device. */
  DEVICE_ID(
      "(dev|device|sensor|station|node|machine|meter|asset|host|thing|entity|logger|unit|probe"
          + "|tag|client|site|vehicle|serial) ?(id|name|no|number|code|eui|uid|uuid|serial)"),
  /** Text under it names a device, but a number may be a reading. */
  DEVICE("device|sensor|station|node|machine|meter|asset|host|thing|logger|serial|mac|imei|eui"),
  /** Text under it names what a value beside it measures. */
  QUANTITY("(tag|metric|variable|parameter|channel|signal|point|quantity|measurement)( name)?"),
  /** It names a device if it stands inside one. */
  ID("id|name|uid|uuid"),
  NONE("(?s).*");

  private static final LoadingCache<String, KeyRole> KNOWN =
      Caffeine.newBuilder().maximumSize(10_000).executor(Runnable::run).build(KeyRole::find);

  private final Pattern words;

  KeyRole(String words) {
    this.words = Pattern.compile(words);
  }

  static KeyRole of(String key) {
    return key.length() > FieldNames.LONGEST ? NONE : KNOWN.get(key);
  }

  private static KeyRole find(String key) {
    if (key.equals("t")) {
      return TIME; // Unlike T, a temperature.
    }
    String name = FieldNames.words(key);
    for (KeyRole role : values()) {
      if (role.words.matcher(name).matches()) {
        return role;
      }
    }
    return NONE;
  }

  boolean suggestsTime() {
    return this == TIME || this == PERHAPS_TIME || this == START_OR_END;
  }
}
