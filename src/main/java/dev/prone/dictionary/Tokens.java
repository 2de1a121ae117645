package dev.prone.dictionary;

import dev.prone.support.BadInputException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an expression's numbers, names and symbols one at a time. */
final class Tokens {
  enum Kind {
    NUMBER,
    NAME,
    QUOTED_NAME,
    SYMBOL,
    END
  }

  /** A token, without its quotes, and the index at which it starts. */
  record Token(Kind kind, String text, int start) {}

  private static final Pattern SPACE = Pattern.compile("[\\s\\h]*+");
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");
  private static final Pattern QUOTED = Pattern.compile("`((?:[^`]++|``)*+)`(" + Names.SHIFT + ")");
  private static final Pattern SYMBOL = Pattern.compile("\\*\\*|.", Pattern.DOTALL);
  private static final Map<String, String> SPELLINGS =
      Map.of("**", "^", "×", "*", "·", "*", "−", "-");

  /** How much of a long expression a message shows on each side of the fault. */
  private static final int CONTEXT = 60;

  private final String text;
  private final Matcher matcher;
  private int position;
  private Token next;

  Tokens(String text) {
    this.text = text;
    matcher = SPACE.matcher(text);
    next = read();
  }

  Token peek() {
    return next;
  }

  Token take() {
    Token taken = next;
    next = read();
    return taken;
  }

  /** Takes the next token if it is this symbol. */
  boolean skip(String symbol) {
    boolean found = next.kind() == Kind.SYMBOL && next.text().equals(symbol);
    if (found) {
      take();
    }
    return found;
  }

  BadInputException fault(Token token, String problem) {
    int from = Math.max(0, token.start() - CONTEXT);
    int to = Math.min(text.length(), token.start() + CONTEXT);
    String shown =
        (from > 0 ? "…" : "") + text.substring(from, to) + (to < text.length() ? "…" : "");
    String place =
        token.kind() == Kind.END
            ? "its end"
            : "character " + (text.codePointCount(0, token.start()) + 1);
    return new BadInputException("In the term '" + shown + "', at " + place + ": " + problem);
  }

  private Token read() {
    consume(SPACE);
    int start = position;
    if (consume(NUMBER)) {
      return new Token(Kind.NUMBER, matcher.group(), start);
    } else if (consume(Names.PLAIN)) {
      return new Token(Kind.NAME, matcher.group(), start);
    } else if (consume(QUOTED)) {
      String name = matcher.group(1).replace("``", "`") + matcher.group(2);
      return new Token(Kind.QUOTED_NAME, name, start);
    } else if (consume(SYMBOL)) {
      return new Token(
          Kind.SYMBOL, SPELLINGS.getOrDefault(matcher.group(), matcher.group()), start);
    }
    return new Token(Kind.END, "", start);
  }

  private boolean consume(Pattern pattern) {
    boolean found = matcher.usePattern(pattern).region(position, text.length()).lookingAt();
    if (found) {
      position = matcher.end();
    }
    return found;
  }
}
