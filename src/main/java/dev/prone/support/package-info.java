/**
 * What every package shares. Start from {@code State}, the tree in which learners are saved, {@code
 * Limits} and {@code BadInputException}.
 */
@NullMarked
package dev.prone.support;

import org.jspecify.annotations.NullMarked;
