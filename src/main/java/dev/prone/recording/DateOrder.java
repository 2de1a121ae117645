package dev.prone.recording;

/** The order of day, month and year in a date such as 03/04/21. */
public enum DateOrder {
  DMY,
  MDY,
  YMD
}
