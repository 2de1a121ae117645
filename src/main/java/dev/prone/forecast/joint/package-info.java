/**
 * Regressions of channels on one another, and the model that is reported of them. Start from {@code
 * JointModels}.
 */
@Internal
@NullMarked
package dev.prone.forecast.joint;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
