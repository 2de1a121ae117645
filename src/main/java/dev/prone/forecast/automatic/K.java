package dev.prone.forecast.automatic;

final class K {
  static double of(String n, double d) {
    return Double.parseDouble(System.getProperty(n, "" + d));
  }
}
