/**
 * The regression Ψ(X)K ≈ Φ(Y). {@code Moments} accumulates lifted pairs, and {@code Solver} turns
 * their {@code Factor} into a solution with its singular modes.
 */
@NullMarked
package dev.prone.regression;

import org.jspecify.annotations.NullMarked;
