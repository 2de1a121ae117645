package dev.prone.forecast.panel;

import java.util.List;

/**
 * One channel's changes from its present value, as each regression of its group forecasts them.
 *
 * @param paths in the order of the regressions; each empty while the group learns anew
 */
record JointPaths(List<JointRegression> regressions, double[][] paths) {
  /** The place of a member's regression, or -1 if the group has none for it. */
  int indexOf(String member) {
    for (int m = 0; m < paths.length; m++) {
      if (regressions.get(m).name().equals(member)) {
        return m;
      }
    }
    return -1;
  }
}
