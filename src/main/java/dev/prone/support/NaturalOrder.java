package dev.prone.support;

import java.math.BigInteger;

/** Names in the order that people expect: tank-2 comes before tank-10. */
@Internal
public final class NaturalOrder {
  private NaturalOrder() {}

  public static int compare(String first, String second) {
    int a = 0;
    int b = 0;
    while (a < first.length() && b < second.length()) {
      int endOfA = endOfDigits(first, a);
      int endOfB = endOfDigits(second, b);
      boolean numbers = endOfA > a && endOfB > b;
      int order =
          numbers
              ? new BigInteger(first.substring(a, endOfA))
                  .compareTo(new BigInteger(second.substring(b, endOfB)))
              : Character.compare(first.charAt(a), second.charAt(b));
      if (order != 0) {
        return order;
      }
      a = numbers ? endOfA : a + 1;
      b = numbers ? endOfB : b + 1;
    }
    int order = Integer.compare(first.length() - a, second.length() - b);
    return order != 0 ? order : first.compareTo(second);
  }

  private static int endOfDigits(String name, int from) {
    int end = from;
    while (end < name.length() && name.charAt(end) >= '0' && name.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
