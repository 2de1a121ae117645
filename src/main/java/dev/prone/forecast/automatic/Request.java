package dev.prone.forecast.automatic;

import dev.prone.forecast.Settings;

/**
 * What is wanted of one forecast.
 *
 * @param steps how far its path reaches
 * @param probes the steps ahead that it is to learn from, nearest first. They may lie further
 * @param planned whether coming values of the controls are known
 */
record Request(int steps, int[] probes, boolean planned, Settings settings) {}
