package dev.prone.recording.file;

import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/** Numbered lines of bounded length, whatever ends them. */
public final class Lines implements Closeable {
  /** What a spreadsheet shows in a cell whose formula fails. */
  public static final Pattern SHEET_ERROR =
      Pattern.compile("#(N/?A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\\?|NULL!)(?!\\p{L})");

  private final BufferedReader in;
  private final int maxLength;
  private final Remarks remarks;
  private final List<String> ahead = new ArrayList<>();
  private long readForLine;
  private long number;
  private boolean cutShort;

  public Lines(Reader text, int maxLength, Remarks remarks) {
    this.maxLength = maxLength;
    this.remarks = remarks;
    Reader bounded =
        new ProxyReader(text) {
          @Override
          protected void afterRead(int count) {
            requireRoom(readForLine - 1);
            readForLine += count;
          }
        };
    in = new BufferedReader(bounded);
  }

  /** A spreadsheet's #N/A at the start of a row is not a comment. */
  public static boolean isComment(String line) {
    String text = line.stripLeading();
    return (text.startsWith("#") && !SHEET_ERROR.matcher(text).lookingAt())
        || text.startsWith("//")
        || text.startsWith("% ")
        || text.startsWith("```");
  }

  public @Nullable String next() throws IOException {
    String next = ahead.isEmpty() ? read() : ahead.remove(0);
    number += next == null ? 0 : 1;
    return next;
  }

  /** A line still to come; 0 is the next. */
  public @Nullable String peek(int index) throws IOException {
    for (String next; ahead.size() <= index && (next = read()) != null; ) {
      ahead.add(next);
    }
    return index < ahead.size() ? ahead.get(index) : null;
  }

  /** Passes over lines that {@link #peek} has shown. */
  public void skip(int count) {
    ahead.subList(0, count).clear();
    number += count;
  }

  /** Of the latest line that was taken, from 1. */
  public long number() {
    return number;
  }

  private @Nullable String read() throws IOException {
    try {
      readForLine = 0;
      String line = cutShort ? null : in.readLine();
      if (line == null) {
        return null;
      } else if (line.indexOf('\uFFFD') >= 0) {
        remarks.say(
            "Some of its characters cannot be decoded. Give --encoding, such as windows-1252.");
      }
      requireRoom(line.length());
      return cleaned(line);
    } catch (EOFException e) {
      remarks.say("Its gzip data is cut short. Read the whole lines before the cut.");
      cutShort = true;
      return null;
    }
  }

  private void requireRoom(long length) {
    if (length > maxLength) {
      throw new Refusal(
          "Line %s is longer than %s characters. Put each reading on a line of its own.",
          number + ahead.size() + 1, maxLength);
    }
  }

  /** Loggers pad with NUL, DOS ends with Ctrl-Z, and joined files keep their byte-order marks. */
  static String cleaned(String text) {
    return text.replace("\0", "").replace("\u001A", "").replace("\uFEFF", "");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
