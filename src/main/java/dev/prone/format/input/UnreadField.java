package dev.prone.format.input;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A record's time or device that is evidently there, and was not understood.
 *
 * @param certain whether this record alone shows harm. Otherwise there is harm only if the stream's
 *     records come from more than one device
 * @param wording of what was not understood and of the rule that would read it, which is seldom
 *     needed
 */
record UnreadField(boolean certain, @Nullable String device, Supplier<String> wording) {

  String message() {
    return wording.get();
  }

  /** For a record that names a stream of its own, which its key overrides. */
  static UnreadField ofName(String name) {
    return new UnreadField(
        false,
        name,
        () ->
            "The records under this key name several streams, such as %s, and are learned as one. To learn each apart, send them with no key."
                .formatted(Rejections.quote(name)));
  }

  /** For records whose time, which was guessed to be under this key, does not move. */
  static UnreadField ofGuess(String key) {
    return new UnreadField(
        true,
        null,
        () ->
            "%s was taken for the time, but it does not move on, so readings are learned with no time. If it is not the time, add this to the configuration%swhen: %s, time: none}]"
                .formatted(
                    Rejections.quote(key),
                    RuleAdvice.RULE,
                    RuleAdvice.yaml(Hints.pointer("", key))));
  }

  static UnreadField ofProcesses() {
    return new UnreadField(
        true,
        null,
        () ->
            "Several processes send this series, and only ids that a restart changes tell them apart. So each has a stream of its own, which a restart ends. Give each a lasting service.instance.id.");
  }
}
