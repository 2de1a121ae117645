package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A member's name, under which its state and its weights are stored, and how to make one.
 *
 * @param joint for a member that is a regression over a group of channels, its shape in a group
 */
record MemberType(
    String name,
    Function<StreamContext, Member> create,
    BiFunction<StreamContext, State, Member> restore,
    JointShape.@Nullable Rule joint) {
  static MemberType learning(
      String name,
      Function<StreamContext, Member> create,
      BiFunction<StreamContext, State, Member> restore) {
    return new MemberType(name, create, restore, null);
  }

  /** For a member with no state of its own, of which all channels share one. */
  static MemberType stateless(String name, Member member) {
    return learning(name, stream -> member, (stream, state) -> member);
  }

  static MemberType joint(String name, JointShape.Rule rule) {
    Member member = new JointMember(name);
    return new MemberType(name, stream -> member, (stream, state) -> member, rule);
  }
}
