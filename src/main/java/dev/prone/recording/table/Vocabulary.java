package dev.prone.recording.table;

import dev.prone.format.input.FieldNames;
import java.util.regex.Pattern;

/** What a column's name says of its part in the table. The data must still bear it out. */
enum Vocabulary {
  TIME(FieldNames.TIME),
  /** Only a time can be meant, so a column of this name must not be passed over as text. */
  SURELY_TIME("time|date|time ?stamp|date ?time"),
  DATE("(.+ )?(date|date ?time|datum|fecha)( .+)?"),
  EPOCH("(.+ )?(epoch|unix|unixtime|posix)( .+)?"),
  YEAR("year|yyyy|yy|yr|jahr|année|año"),
  MONTH("month|mm|mo|mon|monat|mois|mes"),
  DAY("day|dd|dy|da|tag|jour|día|dia"),
  DAY_OF_YEAR("doy|jday|julian( day)?|day( of year)?"),
  HOUR("hour|hh|hhmm|hour minute|time|stunde|heure|hora"),
  /** Or humidity and heart rate, unless the day has a column of its own. */
  PERHAPS_HOUR("h|hr"),
  MINUTE("minute|min|mm|mn|mi"),
  SECOND("second|sec|ss|sekunde"),
  /** No channel is called so, unlike the short names of these parts. */
  SURELY_PART("minute|second|sekunde"),
  MINIMUM("min|mn"),
  MAXIMUM("max|maximum|mx|mean|avg"),
  ZONE("tz( .+)?|(time ?)?zone|utc offset"),
  ROW_NUMBER(
      "#|unnamed 0|index|idx|row( ?(id|no|num|number|names?))?|rec(ord)?( ?(id|no|num|number|#))?"
          + "|(lfd )?nr|s ?no|seq(uence)?( (no|number))?|line( no)?"),
  /** These name sensors too, so such a column must go up by exactly one. */
  COUNTER(
      "n|i|k|x|no|num|number|id|entry id|counter|step|obs|observation|frame|scan|point|tick"
          + "|(sample|reading|measurement|scan|packet)( ?(id|no|num|number|index|#))?"),
  ID("(.+ )?id|(device|station|site|machine|meter|logger|serial|sensor) ?(id|no|number|code)"),
  STREAM(
      "(stream|device|station|site|host|machine|location|node|meter|asset|plant|logger|turbine|pump"
          + "|room|building|vehicle|serial)( ?(id|name|no|number|code))?|(.+ )?id|dev ?eui|mac"),
  /** Or something else, such as a unit of measure, so only time can bear it out. */
  PERHAPS_STREAM("(unit|engine|motor|cell|run|batch|subject|probe)( ?(no|nr|num|number))?"),
  CHANNEL(
      "(sensor|variable|metric|field|tag|parameter|param|channel|entity|signal|series|point|item"
          + "|quantity|measure|measurement|topic)( ?(id|name|type|code))?|name|key|var"),
  VALUE("value|val|state|reading|measurement|result|wert|valeur|valor|(.+ )value");

  private final Pattern words;

  Vocabulary(String words) {
    this.words = Pattern.compile(words);
  }

  boolean has(String name) {
    // T is a temperature, and X a position unless R has numbered the rows with it.
    if (name.length() > FieldNames.LONGEST || (this == COUNTER && name.equals("x"))) {
      return false;
    }
    return (this == TIME && FieldNames.stem(name).equals("t"))
        || words.matcher(FieldNames.words(name)).matches();
  }
}
