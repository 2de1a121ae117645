package dev.prone.streams;

import dev.prone.support.Internal;

/** PRONE's topics. {@code topics/topics.json} says how each is made. */
public enum Topic {
  SNAPSHOTS("snapshots"),
  FORECASTS("forecasts"),
  DIAGNOSTICS("diagnostics"),
  ALERTS("alerts"),
  REJECTED("rejected"),
  MODELS("models"),
  STATUS("status"),
  MODEL_PARTS("model-parts"),
  RETIRED_MODELS("retired-models"),
  ROUTED("routed"),
  CLAIMS("claims"),
  CHANGELOG("learner-state-changelog"),
  FIELDS("fields"),
  EPISODES("episodes"),
  CONTROLS("controls"),
  SETTINGS("settings");

  private final String suffix;

  Topic(String suffix) {
    this.suffix = suffix;
  }

  /** Its name under a prefix, such as {@code prone.}. */
  @Internal
  public String named(String prefix) {
    return prefix + suffix;
  }
}
