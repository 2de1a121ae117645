package dev.prone.forecast.joint;

import java.util.Locale;
import java.util.Optional;

/** The regressions that a group of channels may have. */
public enum JointMember {
  /** On the present values. */
  AFFINE,
  /** On those and a few earlier ones. */
  LINEAR,
  /** On their products. */
  POLYNOMIAL;

  private static final double[] NO_PATH = {};

  /** As published and stored. */
  public String label() {
    return "joint " + name().toLowerCase(Locale.ROOT);
  }

  /** An empty path for each. */
  public static double[][] noPaths() {
    return new double[][] {NO_PATH, NO_PATH, NO_PATH};
  }

  /** Empty if it does not suit the group. */
  Optional<JointShape> shapeIn(JointShape.Group group) {
    return switch (this) {
      case AFFINE -> JointShape.affine(group);
      case LINEAR -> group.pairs() ? Optional.empty() : JointShape.linear(group);
      case POLYNOMIAL -> JointShape.polynomial(group);
    };
  }
}
