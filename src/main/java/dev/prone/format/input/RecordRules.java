package dev.prone.format.input;

import dev.prone.format.config.Setting;
import dev.prone.format.config.YamlTree;
import dev.prone.format.input.Input.Naming;
import dev.prone.support.Internal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The user's rules for JSON records, and after them the built-in ones. Immutable. */
@Internal
public final class RecordRules {
  public static final RecordRules BUILT_IN = new RecordRules(List.of());

  private static final String HOME_ASSISTANT_AND_THINGS_STACK =
      """
      - {stream: /entity_id, time: /last_updated, values: /state}
      - {stream: /entity_id, time: /last_changed, values: /state}
      - {each: /data/new_state, stream: /entity_id, time: /last_updated, values: /state}
      - {each: /event_data/new_state, stream: /entity_id, time: /last_updated, values: /state}
      - when: /end_device_ids/device_id
        <<: &uplink
          stream: /end_device_ids/device_id
          time: /received_at
          values: /uplink_message/decoded_payload
      - {when: /result/end_device_ids/device_id, each: /result, <<: *uplink}
      - {when: /data/end_device_ids/device_id, each: /data, <<: *uplink}
      """;

  /** In Avro, a delete has no {@code after} at all. */
  private static final String DEBEZIUM =
      """
      - when: [/op, /source, /after]
        <<: &change
          stream: [/source/name, /source/db, /source/schema, /source/table]
          other-time: /source/ts_ms
          values: /after
          ignore: [/before, /after/id]
      - {when: [/op, /source/table], <<: *change}
      """;

  private final List<RecordRule> own;
  private final Set<String> ownSigns = new HashSet<>();

  private RecordRules(List<RecordRule> own) {
    this.own = own;
    own.forEach(rule -> ownSigns.add(rule.signs().get(0).getMatchingProperty()));
  }

  /** From the configuration's list {@code records}. */
  public static RecordRules read(Setting list) {
    return new RecordRules(rules(list, Naming.RULE));
  }

  private static List<RecordRule> rules(Setting list, Naming naming) {
    return list.each(entry -> RecordRule.read(entry, naming));
  }

  List<RecordRule> own() {
    return own;
  }

  static List<RecordRule> builtIn() {
    return BuiltIn.RULES;
  }

  /** Whether a record with this key at its top may fit one of the user's rules. */
  boolean mayFit(String key) {
    return !ownSigns.isEmpty() && ownSigns.contains(key);
  }

  /** Apart, since YAML is slow to load and plain records need none of this. */
  private static final class BuiltIn {
    static final List<RecordRule> RULES =
        Stream.concat(
                rules(YamlTree.parse(HOME_ASSISTANT_AND_THINGS_STACK, ""), Naming.DEVICE).stream(),
                rules(YamlTree.parse(DEBEZIUM, ""), Naming.TABLE).stream())
            .toList();
  }
}
