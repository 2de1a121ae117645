package dev.prone.recording.file;

/** The ASCII equals of the characters that word processors and input methods put in numbers. */
public final class Ascii {
  private Ascii() {}

  public static boolean isSpace(char c) {
    return c <= ' ' || (c >= '\u00A0' && (Character.isSpaceChar(c) || c == '\u200B'));
  }

  /** With full-width digits, typographic minus signs and odd spaces as their ASCII equals. */
  public static String of(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= '！' && c <= '～') {
        chars[i] = (char) (c - '！' + '!');
      } else if (c == '−' || c == '–') {
        chars[i] = '-';
      } else if (c == '’') {
        chars[i] = '\'';
      } else if (isSpace(c)) {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }
}
