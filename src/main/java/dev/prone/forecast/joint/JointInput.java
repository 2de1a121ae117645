package dev.prone.forecast.joint;

/**
 * One channel at one step.
 *
 * @param value scaled, and a stand-in unless {@code observed}
 * @param live false for a channel that is not expected at every step, and so is held
 */
public record JointInput(double value, boolean observed, boolean live) {}
