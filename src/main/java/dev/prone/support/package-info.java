/** What every package shares: limits, errors and the tree in which state is saved. */
@NullMarked
package dev.prone.support;

import org.jspecify.annotations.NullMarked;
